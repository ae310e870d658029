import { NativeProcess } from "../verify/native-process.js";
import type { Layout } from "../workspace/layout.js";
import { Formatting } from "./format/formatting.js";

/** The native compiler and the formatter threads. The passes of one run share them, and so parse and format once. */
export interface Background {
  readonly compiler: NativeProcess;
  readonly formatting: Formatting;
  /** The last one to leave stops both. */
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
