// Search, and the filters by transform, folder and reason.
import { all, one } from "./dom.js";
import { showView } from "./views.js";

const FACETS = ["transform", "folder", "reason"];

const texts = new WeakMap<Element, string>();

function textOf(item: Element): string {
  const text = texts.get(item) ?? `${item.getAttribute("data-reason")} ${item.textContent}`.toLowerCase();
  texts.set(item, text);
  return text;
}

export function startFilters(): void {
  const form = one<HTMLFormElement>("#filters");
  const search = one<HTMLInputElement>("input", form);
  const views = all(".view").map((view) => ({ view, items: all(".item", view), groups: all(".group", view) }));

  const apply = (values: FormData): void => {
    const valueOf = (name: string): string => String(values.get(name) ?? "");
    const words = valueOf("search").toLowerCase().match(/\S+/g) ?? [];
    const facets = FACETS.filter((facet) => valueOf(facet) !== "");
    const matches = (item: HTMLElement): boolean =>
      facets.every((facet) => item.dataset[facet]?.split(" ").includes(valueOf(facet))) &&
      words.every((word) => textOf(item).includes(word));
    for (const { view, items, groups } of views) {
      for (const item of items) item.hidden = !matches(item);
      for (const group of groups) group.hidden = !group.querySelector(".item:not([hidden])");
      const count = items.filter(({ hidden }) => !hidden).length;
      one(`nav a[href="#${view.id}"] .count`).textContent =
        count < items.length ? `${count} of ${items.length}` : `${count}`;
      one(".unmatched", view).hidden = count > 0 || items.length === 0;
    }
  };

  form.addEventListener("input", ({ target }) => {
    apply(new FormData(form));
    if (target instanceof HTMLSelectElement && target.name === "reason" && target.value) showView(one("#skips"));
    const view = one(".view:not([hidden])");
    if (view.getBoundingClientRect().top < 0) view.scrollIntoView();
  });
  form.addEventListener("reset", () => apply(new FormData()));
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === search) return;
    event.preventDefault();
    search.focus();
  });
}
