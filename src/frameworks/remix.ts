import type { Framework } from "./framework.js";

/** Also React Router, which took over its conventions. */
export const remix: Framework = {
  entryFilesAnywhere: /(^|\/)app\/(routes\/|root\.tsx$|entry\.(client|server)\.)/,
  routeExports: /^(client)?([lL]oader|[aA]ction)$/,
};
