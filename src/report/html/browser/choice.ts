// The checkboxes, and the command that follows them.
import { counted } from "../../../wording.js";
import { type ChoiceData, type Command, commandFor } from "../choice-data.js";
import { all, one } from "./dom.js";
import { load, save } from "./storage.js";

const NOTICE_MILLISECONDS = 1_500;

export function startChoosing(): void {
  const json = document.querySelector("#choice-data")?.textContent;
  if (!json) return;
  const data = JSON.parse(json) as ChoiceData;
  const cards = all(".change").map((card) => ({ card, box: one<HTMLInputElement>("input", card) }));
  const stored = new Set(load(data.storageKey));
  for (const { card, box } of cards) box.checked = !stored.has(card.id);

  let command: Command | undefined;
  const update = (): void => {
    for (const { card, box } of cards) card.classList.toggle("left-out", !box.checked);
    const leftOut = new Set(cards.filter(({ box }) => !box.checked).map(({ card }) => card.id));
    save(data.storageKey, [...leftOut]);
    command = commandFor(data, leftOut);
    const chosen = `${cards.length - leftOut.size} of ${counted(cards.length, "change")} chosen`;
    one("#chosen").textContent = [chosen, ...showConsequences(leftOut)].join(" · ");
    showCommand(command);
  };
  const tickShown = (isTicked: boolean): void => {
    for (const { card, box } of cards) if (!card.hidden) box.checked = isTicked;
    update();
  };

  update();
  one("#changes").addEventListener("change", update);
  // Each link that is followed makes a history entry, which has to hold the choice too.
  addEventListener("hashchange", update);
  one("#tick").addEventListener("click", () => tickShown(true));
  one("#untick").addEventListener("click", () => tickShown(false));
  copies(one("#copy"), () => command?.line ?? "");
  copies(one("#copy-names"), () => command?.file ?? "");
}

/** Shows the notes that apply, and sums them up. */
function showConsequences(leftOut: ReadonlySet<string>): string[] {
  const notes = all("[data-cause]");
  const cardOf = (note: Element): string => note.closest(".change")?.id ?? "";
  for (const note of notes) note.hidden = !leftOut.has(note.dataset["cause"] ?? "") || leftOut.has(cardOf(note));
  const shown = (effect: string): HTMLElement[] =>
    notes.filter(({ hidden, dataset }) => !hidden && dataset["effect"] === effect);
  const [bridges, staying] = [shown("bridge").length, new Set(shown("impossible").map(cardOf)).size];
  return [
    ...(bridges > 0 ? [`adds ${counted(bridges, "bridge")}`] : []),
    ...(staying > 0 ? [`${staying} of them cannot be made without the others`] : []),
  ];
}

function showCommand(command: Command | undefined): void {
  one("#command").textContent = command?.line ?? "Tick a change to get its command.";
  one<HTMLButtonElement>("#copy").disabled = !command;
  one("#through-file").hidden = command?.file === undefined;
  const link = one<HTMLAnchorElement>("#save");
  URL.revokeObjectURL(link.href);
  if (command?.file) link.href = URL.createObjectURL(new Blob([command.file], { type: "text/plain" }));
}

function copies(button: HTMLElement, text: () => string): void {
  const label = button.textContent;
  button.addEventListener("click", async () => {
    button.textContent = (await copy(text())) ? "Copied" : "Not allowed";
    setTimeout(() => (button.textContent = label), NOTICE_MILLISECONDS);
  });
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page that is served over plain HTTP has only the old way.
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill, { once: true });
    const isCopied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return isCopied;
  }
}
