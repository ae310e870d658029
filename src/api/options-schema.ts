// The library's options may come from plain JavaScript, or from a config file that was spread into them.
import * as v from "valibot";
import { CONFIG_SCHEMA, parsed } from "./config-schema.js";
import type { CheckOptions, MigrateOptions } from "./options.js";

type EntryFor<Options> = Record<keyof Options, v.GenericSchema> & v.ObjectEntries;

const [flag, text, names] = [v.optional(v.boolean()), v.optional(v.string()), v.optional(v.array(v.string()))];
const atLeast = (least: number): v.GenericSchema => v.optional(v.pipe(v.number(), v.integer(), v.minValue(least)));

const COMMON = {
  ...CONFIG_SCHEMA.entries,
  cwd: text,
  // An unknown rule gets the CLI's message.
  rules: names,
  signal: v.optional(v.instance(AbortSignal)),
  onProgress: v.optional(v.function()),
};

export const MIGRATE_OPTIONS: EntryFor<MigrateOptions> = {
  ...COMMON,
  write: flag,
  tidy: text,
  test: text,
  maxTestRuns: atLeast(2),
  testTimeout: v.optional(v.pipe(v.number(), v.gtValue(0))),
  limit: atLeast(1),
  pick: names,
};

export const CHECK_OPTIONS: EntryFor<CheckOptions> = { ...COMMON, updateBaseline: flag, pruneBaseline: flag };

export function refuseInvalid(entries: v.ObjectEntries, options: unknown): void {
  parsed(v.strictObject(entries), options, "The options");
}
