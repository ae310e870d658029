import { serve } from "../src/cli/serve.js";

await serve(async () => (await import("../transforms/index.js")).TRANSFORMS);
