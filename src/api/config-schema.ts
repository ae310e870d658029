import * as v from "valibot";
import { CHECK_FORMATS, MIGRATE_FORMATS, RULE_NAMES, TARGET_NAMES } from "../choices.js";
import { UserError } from "../errors.js";

const described = <Schema extends v.GenericSchema>(
  schema: Schema,
  description: string,
): v.OptionalSchema<
  v.SchemaWithPipe<readonly [Schema, v.DescriptionAction<v.InferOutput<Schema>, string>]>,
  undefined
> => v.optional(v.pipe(schema, v.description<v.InferOutput<Schema>, string>(description)));

export const CONFIG_SCHEMA = v.strictObject({
  $schema: v.optional(v.string()),
  paths: described(v.array(v.string()), "Files, folders or globs to work on when none is given."),
  project: described(v.union([v.string(), v.array(v.string())]), "One tsconfig or several."),
  ignore: described(v.array(v.string()), "Globs of files that are never edited or reported."),
  format: described(
    v.picklist([...new Set([...MIGRATE_FORMATS, ...CHECK_FORMATS])]),
    "The output format, for the commands that have it.",
  ),
  only: described(v.array(v.string()), "migrate: the transforms to run."),
  throws: described(v.boolean(), "migrate: also make expected failures part of the signatures."),
  expectedErrors: described(
    v.array(v.string()),
    "The error classes that count as expected failures, with their subclasses.",
  ),
  except: described(v.array(v.string()), "migrate: functions that are never converted, named as in the report."),
  all: described(v.boolean(), "migrate: also convert what is exact but gains nothing."),
  unwrapAssertions: described(
    v.boolean(),
    "migrate: write f().unwrap() for f()!, which throws where the assertion was false.",
  ),
  includePublic: described(v.boolean(), "migrate: also convert a published package's public API."),
  runtime: described(v.string(), "migrate: where the runtime file goes."),
  target: described(v.picklist(TARGET_NAMES), "migrate: the library to migrate onto."),
  explain: described(v.boolean(), "migrate: list each skipped site."),
  allowDirty: described(v.boolean(), "migrate: write over files with uncommitted changes."),
  rules: described(v.array(v.picklist(RULE_NAMES)), "check: the rules to apply."),
  baseline: described(v.string(), "check: the baseline file."),
  since: described(v.string(), "check: compare with the merge base of this git ref instead of a baseline."),
});

export type Config = v.InferOutput<typeof CONFIG_SCHEMA>;

export function validated(value: unknown, file: string): Config {
  return parsed(CONFIG_SCHEMA, value, file);
}

/** `origin` begins the message: a file's name, or "The options". */
export function parsed<Schema extends v.StrictObjectSchema<v.ObjectEntries, undefined>>(
  schema: Schema,
  value: unknown,
  origin: string,
): v.InferOutput<Schema> {
  // The schema would take an array for an object.
  const result = v.safeParse(schema, Array.isArray(value) ? String(value) : value);
  if (result.success) return result.output;
  const known = Object.keys(schema.entries).filter((key) => key !== "$schema");
  const problems = result.issues.map((issue) => {
    const key = v.getDotPath(issue);
    if (issue.expected === "never") return `unknown key "${key}" (known keys: ${known.join(", ")})`;
    return `${key ? `"${key}"` : "the whole"} must be ${issue.expected ?? "a whole number"}, not ${issue.received}`;
  });
  throw new UserError(`${origin}: ${problems.join("; ")}.`);
}
