import type { Framework } from "./framework.js";

// Libraries whose mocks are recognised, and whose answers are not followed.
export const jasmine: Framework = { stubsMember: /^spyOn$/ };
/** Also Bun's test runner. */
export const nodeTest: Framework = { mocksModule: /^(t\.)?mock\.module$/ };
export const testdouble: Framework = { mocksObject: /^td\.object$/ };
/** Also its ports to Vitest, and ts-mockito. */
export const jestMockExtended: Framework = { mocksObject: /^(mock|mockDeep|createMock)$/ };
export const tsMockery: Framework = { dependency: "ts-mockery", makesPartial: /^(of|from)$/ };
export const shoehorn: Framework = { dependency: "@total-typescript/shoehorn", makesPartial: /^from(Partial|Exact)$/ };
