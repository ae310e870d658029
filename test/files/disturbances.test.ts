// A trial and the final write, with a fault before any one step that touches the disk.
import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { undoInterruptedWrite } from "../../dist/src/files/journal/recovery.js";
import { whileWritten, writeAll } from "../../dist/src/files/write.js";
import { Sandbox } from "../support/sandbox.js";

const NAMES = ["src/a.ts", "src/deep/b.ts", "src/untracked.ts"];
const RUNTIME = "src/new/folder/runtime.ts";
const originalOf = (name: string) => `// ${name}\nexport const found = find(1) ?? "none";\n\nexport const other = 1;\n`;
const migratedOf = (name: string) => originalOf(name).replace(' ?? "none"', '.unwrapOr("none")');

const append = (text: string) => (app: Sandbox, name: string) => {
  fs.appendFileSync(app.path(name), text);
  return text;
};

/** What a person or a tool may do at any moment. Each returns the text of theirs that must survive, if any. */
const DISTURBANCES: Record<string, (app: Sandbox, name: string) => unknown> = {
  nothing: () => {},
  comment: append("// mine\n"),
  "new call": append("export const mine = find(2);\n"),
  "stale buffer": (app, name) => app.write({ [name]: `${originalOf(name)}// mine\n` }) && "// mine",
  format: (app, name) => app.write({ [name]: app.read(name).replace("other = 1", "other=1") }) && "other=1",
  rename: (app, name) => fs.renameSync(app.path(name), app.path("src/renamed.ts")),
  delete: (app, name) => app.remove(name),
  "clean ignored": (app) => void app.git("clean", "-fdX"),
  "check out": (app) => void app.git("checkout", "."),
  commit: (app) => void app.git("commit", "-am", "meanwhile", "--allow-empty"),
};

const STEPS = ["mkdirSync", "openSync", "writeFileSync", "fsyncSync", "renameSync", "rmSync"] as const;
/** No check can come between the last look at a file and these, so a person does not strike just there. */
const isReplacing = (step: string, file: unknown) =>
  step === "renameSync" || (step === "rmSync" && String(file).endsWith(".ts"));

const committed = new Sandbox(Object.fromEntries(NAMES.slice(0, 2).map((name) => [name, originalOf(name)])))
  .commit()
  .write({ [NAMES[2]]: originalOf(NAMES[2]) });
fs.rmSync(committed.path(".git/hooks"), { recursive: true, force: true });

/** Runs a trial and then the write, calling `before` ahead of each step. Returns whether the write was completed. */
async function migrate(app: Sandbox, signal: AbortSignal | undefined, before: (step: string, file: unknown) => void) {
  let isInside = false;
  const spies = STEPS.map((step) => {
    const real = fs[step] as (...args: unknown[]) => unknown;
    return vi.spyOn(fs, step).mockImplementation(((...args) => {
      if (isInside || args[1] === "r") return real(...args);
      isInside = true;
      try {
        before(step, args[0]);
        // What a power cut would show is beyond a test, and flushing is slow.
        return step === "fsyncSync" ? undefined : real(...args);
      } finally {
        isInside = false;
      }
    }) as never);
  });
  const replacements = [
    ...NAMES.map((name) => ({
      file: app.path(name),
      before: Buffer.from(originalOf(name)),
      after: Buffer.from(migratedOf(name)),
    })),
    { file: app.path(RUNTIME), before: undefined, after: Buffer.from("export const runtime = 1;\n") },
  ];
  const write = { root: app.root, replacements, allowDirty: true, signal };
  try {
    await whileWritten(write, async () => before("command", undefined));
    await writeAll(write);
    return true;
  } catch (error) {
    if (error.name !== "UnnullError") throw error;
    return false;
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

function freshApp() {
  const app = new Sandbox();
  fs.cpSync(committed.root, app.root, { recursive: true });
  return app;
}

/** The journals of this process, as they are once it has been killed. */
function orphanJournals(app: Sandbox) {
  for (const name of app.has(".git/unnull") ? fs.readdirSync(app.path(".git/unnull")) : [])
    fs.renameSync(app.path(`.git/unnull/${name}`), app.path(`.git/unnull/${name.replace(`-${process.pid}-`, "-0-")}`));
}

test("whatever happens at any step, nothing is lost and the tree ends whole", async () => {
  let steps = 0;
  expect(await migrate(freshApp(), undefined, () => steps++)).toBe(true);

  const property = fc.asyncProperty(
    fc.noBias(fc.nat(steps - 1)),
    fc.noBias(fc.constantFrom("none", "none", "kill", "kill", "error", "abort")),
    fc.noBias(fc.constantFrom(...Object.keys(DISTURBANCES))),
    fc.constantFrom(...NAMES),
    async (at, fault, disturbance, victim) => {
      const [app, controller] = [freshApp(), new AbortController()];
      let [count, hasStruck, work, sawMigrated] = [0, false, undefined as unknown, false];
      const isWritten = await migrate(app, controller.signal, (step, file) => {
        if (hasStruck && fault === "kill") throw new Error("killed");
        if (hasStruck || count++ < at || (disturbance !== "nothing" && isReplacing(step, file))) return;
        hasStruck = true;
        sawMigrated = app.read(victim).includes("unwrapOr");
        work = DISTURBANCES[disturbance](app, victim);
        if (fault === "abort") controller.abort();
        else if (fault !== "none") throw new Error("ENOSPC");
      });
      const afterRun = app.snapshot();
      orphanJournals(app);
      const warnings: string[] = [];
      undoInterruptedWrite(app.root, (text) => warnings.push(text));

      const tree = app.snapshot();
      const everything = Object.values({ ...tree, ...(app.has(".git/unnull") && app.snapshot(".git/unnull")) }).join();
      const sources = Object.keys(tree).filter((name) => name !== RUNTIME);
      const migrated = sources.filter((name) => tree[name].includes("unwrapOr"));
      const isLost = (name: string) => !everything.includes(originalOf(name).split("\n", 2).join("\n"));
      const isDeletedOriginal = (name: string) => disturbance === "delete" && name === victim && !sawMigrated;
      // A user who reverts files of a finished write, or commits half a write, has made the tree what it is.
      const isUsersDoing = isWritten
        ? ["stale buffer", "check out"].includes(disturbance)
        : disturbance === "commit" && app.git("show", "HEAD").includes("unwrapOr");
      expect({
        isSilentlyChanged: warnings.length === 0 && !isDeepStrictEqual(tree, afterRun),
        isWorkLost: typeof work === "string" && !everything.includes(work),
        lostOriginals: NAMES.filter((name) => !isWritten && isLost(name) && !isDeletedOriginal(name)),
        litter: sources.filter((name) => path.extname(name) !== ".ts"),
        isWhole: isUsersDoing || migrated.length === (RUNTIME in tree ? sources.length : 0),
      }).toEqual({ isSilentlyChanged: false, isWorkLost: false, lostOriginals: [], litter: [], isWhole: true });
      expect(undoInterruptedWrite(app.root, expect.unreachable)).toBe(false);
      app.remove();
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 100),
    endOnFailure: true,
  });
});
