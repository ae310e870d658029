// Keeps the ids of the changes that are left out. The history entry stands in where the browser denies storage, as it
// does for the artifacts of some CI servers.

export function load(key: string): string[] {
  try {
    return idsIn(JSON.parse(localStorage.getItem(key) ?? "[]"));
  } catch {
    return idsIn(history.state);
  }
}

export function save(key: string, ids: readonly string[]): void {
  try {
    localStorage.setItem(key, JSON.stringify(ids));
  } catch {
    history.replaceState(ids, "");
  }
}

function idsIn(stored: unknown): string[] {
  return Array.isArray(stored) ? stored.map(String) : [];
}
