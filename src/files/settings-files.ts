// Reads the formats that settings come in. Most runs need neither parser, so each is loaded when it is needed.
import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";
import type * as Yaml from "yaml";
import { UserError, messageOf } from "../errors.js";
import { readText } from "./encoding.js";

const require = createRequire(import.meta.url);

/** JSON that may have comments and trailing commas. */
export function readJsonc(file: string): unknown {
  const { text } = readText(file);
  try {
    return JSON.parse(text);
  } catch {
    const { parse, printParseErrorCode } = require("jsonc-parser") as typeof Jsonc;
    const errors: Jsonc.ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true });
    if (!errors[0]) return value;
    const lines = text.slice(0, errors[0].offset).split(/\r\n?|\n/);
    const problem = printParseErrorCode(errors[0].error).replace(/(?<=.)[A-Z]/g, " $&");
    const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
    throw new UserError(`${file} is not valid JSON: ${problem.toLowerCase()} at ${place}.`);
  }
}

export function readYaml(file: string): unknown {
  const { text } = readText(file);
  try {
    return (require("yaml") as typeof Yaml).parse(text.replace(/\r(?!\n)/g, "\n"), { logLevel: "error", merge: true });
  } catch (error) {
    throw new UserError(`${file} is not valid YAML: ${messageOf(error).replace(/:?\n[^]*/, ".")}`);
  }
}

/** The value at a path of keys, in data of unknown shape. */
export function fieldOf(data: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (value as Record<string, unknown> | null | undefined)?.[key], data);
}
