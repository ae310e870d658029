import { expect, test } from "vitest";
import { FIND, project } from "../support/sandbox.js";

test.each([
  [
    { "eslint.config.js": "export default [];" },
    /add to eslint.config.js:\n {2}import unnull from "unnull\/eslint";[^]*unnull.configs.recommended,\n.*projectService/,
  ],
  [
    { "eslint.config.cjs": "module.exports = [{ projectService: true }];" },
    /require\("unnull\/eslint"\).default;[^]*recommended,\n\n/,
  ],
  [{ ".eslintrc.json": {} }, /need ESLint 9 and an eslint.config.js in place of .eslintrc.json/],
  [{ "eslint.config.js": 'import unnull from "unnull/eslint";' }, /^(?![^]*eslint)/],
  [{}, /^(?![^]*eslint)/],
])("init in a project with %j", async (files, advice) => {
  expect(await project({ "src/a.ts": FIND, ...files }).unnull("init")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(advice),
  });
});
