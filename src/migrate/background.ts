import { NativeProcess } from "../verify/native-process.js";
import type { Layout } from "../workspace/layout.js";
import { Formatting } from "./format/formatting.js";

/** What works beside the main thread. The passes of one run share it, with all that it has parsed and formatted. */
export interface Background {
  readonly compiler: NativeProcess;
  readonly formatting: Formatting;
  /** Ends it once everyone who joined has left. */
  leave(): void;
}

const running = new WeakMap<Layout, Omit<Background, "leave"> & { users: number }>();

export function joinBackground(layout: Layout): Background {
  const shared = running.get(layout) ?? {
    compiler: new NativeProcess(layout.root),
    formatting: new Formatting(),
    users: 0,
  };
  running.set(layout, shared);
  shared.users++;
  const leave = (): void => {
    if (--shared.users > 0) return;
    running.delete(layout);
    shared.compiler.close();
    shared.formatting.close();
  };
  return { ...shared, leave };
}
