export { isUnchecked } from "../values/doubts.js";
