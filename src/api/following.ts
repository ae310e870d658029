import type { CommonOptions } from "./options.js";
import type { Follower } from "./thread/messages.js";

export interface Following extends Follower {
  readonly warnings: readonly string[];
  announceCommand(label: string): void;
}

/** Passes a run's progress on, and collects its warnings, each once. */
export function following({ signal, onProgress }: CommonOptions): Following {
  const warnings: string[] = [];
  return {
    signal,
    warnings,
    announce: (message) => onProgress?.({ kind: "phase", message }),
    announceCommand: (message) => onProgress?.({ kind: "command", message }),
    warn(message) {
      if (warnings.includes(message)) return;
      warnings.push(message);
      onProgress?.({ kind: "warning", message });
    },
  };
}
