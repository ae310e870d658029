import type { Framework } from "./framework.js";

export const vite: Framework = { aliasConfigs: /(^|\/)vite[^/]*$/ };
export const webpack: Framework = { aliasConfigs: /(^|\/)(webpack|rspack)[^/]*$/ };
export const rollup: Framework = { aliasConfigs: /(^|\/)rollup[^/]*$/ };
export const storybook: Framework = { aliasConfigs: /\/\.storybook\// };
