// The bar at the foot of the page, with the command that applies the choice.
import { hash } from "node:crypto";
import path from "node:path";
import { relative } from "../../files/paths.js";
import { commandLine, shellWord } from "../../shell.js";
import { counted } from "../../wording.js";
import { CHOICE_FILE, type ChoiceData } from "./choice-data.js";
import { type Context, idOf } from "./context.js";
import { Markup, markup } from "./markup.js";

export function choiceBar({ report, changes }: Context): Markup {
  const { invocation, cwd, root, slice, isPicked } = report;
  // Where no flag asked for this page, the config did, and would ask again.
  const writing = { "--format": invocation.flags["--format"] ? undefined : ["text"], "--write": true } as const;
  const whole = commandLine(invocation, "migrate", writing);
  const data: ChoiceData = {
    storageKey: `unnull ${hash("sha256", `${cwd} ${whole}`)}`,
    whole,
    base: commandLine(invocation, "migrate", { ...writing, "--pick": undefined }),
    mustPick: isPicked || slice !== undefined,
    changes: changes.map(({ selector, ifLeftOut = [] }) => ({
      id: idOf("change", selector),
      selector,
      word: shellWord(selector),
      givesGainTo: ifLeftOut.filter(({ effect }) => effect === "no-gain").map((it) => idOf("change", it.selector)),
    })),
  };
  return markup`<aside id="choice" aria-label="Apply the choice"><div class="column">
<p><b id="chosen" role="status">${counted(changes.length, "change")}</b> <small>Run in <code>${relative(path.dirname(root), cwd)}</code></small></p>
<div class="command"><code id="command" tabindex="0">${whole}</code><button id="copy" class="scripted primary" type="button">Copy</button></div>
<p id="through-file" hidden>That is too many names for a command line. <a id="save" download="${CHOICE_FILE}">Save ${CHOICE_FILE}</a> in that folder first, or <button id="copy-names" type="button">Copy its content</button></p>
</div></aside>
<script type="application/json" id="choice-data">${new Markup(JSON.stringify(data).replaceAll("<", "\\u003c"))}</script>`;
}
