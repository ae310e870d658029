// The build bundles this file, and all of unnull that it reaches, into `jobs.cjs`: one file loads and caches faster.
import { serve } from "../src/api/thread/serve.js";

export function run(beforeResult: () => void): Promise<void> {
  return serve(async () => (await import("../transforms/index.js")).TRANSFORMS, beforeResult);
}
