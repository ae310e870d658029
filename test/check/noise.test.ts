// Only what a team can mend is reported: in each source, the lines that end in `// found`.
import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";

async function expectFindings(file: string, source: string, files = {}, options = {}) {
  const app = project({ [file]: source, ...files }, options).install("@types/react");
  const { findings } = JSON.parse((await app.unnull("check", "--format", "json")).stdout);
  const lines = source.split("\n");
  expect(findings.map(({ line }) => lines[line - 1])).toEqual(lines.filter((line) => line.endsWith("// found")));
}

test("React's state, and what is rendered", async () => {
  const source = `import { Component, type ReactNode, Suspense, createContext, useMemo, useRef, useState } from "react";
export const Theme = createContext<string | null>(null);
interface Props {
  footer: ReactNode;
  selected: number | null;
  renderRow: (index: number) => ReactNode;
  onSave: () => void | Promise<void>;
  onLeave?: () => boolean | void;
  validate?: (text: string) => string | undefined; // found
}
declare function Table(props: Partial<Props>): ReactNode;
function iconFor(kind: string) {
  if (kind) return <i />;
  return null;
}
export function Page({ id }: { id: number }) {
  const [user, setUser] = useState<{ name: string | null }>({ name: null });
  const timer = useRef<number | null>(null);
  timer.current = null;
  setUser((old) => ({ ...old, name: null }));
  const badge = id ? <b /> : null;
  let hint = null;
  if (id) hint = iconFor("");
  if (user) hint = <small />;
  const name = useMemo(() => (id ? user.name : null), []); // found
  return (
    <Suspense fallback={null}>
      <Table footer={null} />
      <Table selected={null} />{[badge, hint, name]}{ // found
      }
    </Suspense>
  );
}
export class Boundary extends Component {
  state = { error: null };
  cached = null; // found
}
`;
  await expectFindings("src/a.tsx", source, {}, { jsx: "react-jsx" });
});

test("a null that goes to a database, a request or a store", async () => {
  const source = `import { type Insert, createStore, db, sql } from "orm";
import { missing } from "not-installed";
import type { Input } from "./generated/api.js";
interface User { name: string | null; tags: (string | null)[] }
db.update<User>({ data: { name: null, tags: [null] } });
db.insert(["a"].map(() => ({ name: null })));
sql\`set name = \${Math.random() ? "a" : null}\`;
const changes: Partial<User> = { name: null };
changes.name = null;
db.update({ data: changes });
export const row: Insert<User> = { name: null };
export const input: Input = { name: null };
createStore<User>(() => ({ name: null, tags: [] }), { clear(state) { state.name = null; } });
missing({ name: null });
JSON.stringify({ next: null });
type Json = string | number | boolean | null | Json[];
export const parse = (text: string): Json => (text ? JSON.parse(text) : null);

const kept: User = { name: null, tags: [] }; // found
db.update({ data: kept });
kept.tags.push(null); // found
export const partial: Partial<User> = { name: null }; // found
declare function own(user: User | null): void;
own(null); // found
`;
  await expectFindings("src/a.ts", source, {
    "src/generated/api.ts": "export interface Input { name?: string | null }\n",
    "node_modules/orm/package.json": { name: "orm", types: "index.d.ts" },
    "node_modules/orm/index.d.ts": `export type Insert<T> = { [K in keyof T]?: T[K] };
export declare const db: { update<T>(how: { data: Insert<T> }): void; insert(rows: object[]): void };
export declare function sql(parts: TemplateStringsArray, ...values: unknown[]): void;
export declare function createStore<T>(first: () => T, actions: Record<string, (state: T) => void>): void;
`,
  });
});

test("members that a decorator hands to a framework", async () => {
  const source = `declare function Marked(): (...parts: unknown[]) => void;
export class Users {
  @Marked() deletedAt: Date | null = null;
  seenAt: Date | null = null; // found
  @Marked() find(): string | null {
    this.deletedAt = null;
    this.seenAt = null; // found
    return null;
  }
  load(): string | null { // found
    return null;
  }
}
`;
  await expectFindings("src/a.ts", source, {}, { experimentalDecorators: true });
});

test("a callback whose switch covers every case of what its call gives it", async () => {
  const source = `declare function visit<A, B, C>(value: A, on: { size: (value: A) => B; name: (value: A) => C }): [B, C];
declare const side: { tag: "left" } | { tag: "right" };
export const visited = visit(side, {
  size: (given) => {
    switch (given.tag) {
      case "left": return 1;
      case "right": return 2;
    }
  },
  name: (given) => { // found
    switch (given.tag) {
      case "left": return "port";
    }
  },
});
`;
  await expectFindings("src/a.ts", source);
});
