import type { Transform } from "../src/plan/transform.js";
import { nullable } from "./nullable/index.js";
import { throws } from "./throws/index.js";
import { tryCatch } from "./try-catch/index.js";
import { tuple } from "./tuple/index.js";

/** In planning order: a later transform wraps the returns of an earlier one, and an earlier one has first claim on a statement. */
export const TRANSFORMS: readonly Transform[] = [nullable, tuple, throws, tryCatch];
