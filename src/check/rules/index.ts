import type { RuleName } from "../../choices.js";
import { expectedThrow } from "./expected-throw.js";
import { nullLiteral } from "./null-literal.js";
import { nullableReturn } from "./nullable-return.js";
import { optionMisuse } from "./option-misuse.js";
import type { Rule } from "./rule.js";
import { tryCatch } from "./try-catch.js";
import { tupleReturn } from "./tuple-return.js";
import { unusedResult } from "./unused-result.js";

export const RULES: Record<RuleName, Rule> = {
  "nullable-return": nullableReturn,
  "null-literal": nullLiteral,
  "try-catch": tryCatch,
  "tuple-return": tupleReturn,
  "expected-throw": expectedThrow,
  "option-misuse": optionMisuse,
  "unused-result": unusedResult,
};
