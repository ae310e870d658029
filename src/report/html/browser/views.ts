// Shows one view at a time: the one that holds what the address names.
import { all, one } from "./dom.js";

export function showView(shown: Element): void {
  for (const view of all(".view")) {
    view.hidden = view !== shown;
    one(`nav a[href="#${view.id}"]`).ariaCurrent = view === shown ? "page" : "false";
  }
}

export function startViews(): void {
  showView(one(".view"));
  follow();
  addEventListener("hashchange", follow);
  // A link to the address that is already there fires no event, but its target may have been hidden since.
  addEventListener("click", ({ target }) => {
    if (target instanceof Element && target.closest("a")?.getAttribute("href") === location.hash) follow();
  });
}

function follow(): void {
  const target = location.hash ? document.getElementById(location.hash.slice(1)) : undefined;
  const view = target ? target.closest(".view") : one(".view");
  if (view) showView(view);
  if (!view || !target) return;
  if (target.hidden) one<HTMLFormElement>("#filters").reset();
  target.scrollIntoView();
  target.focus({ preventScroll: true });
}
