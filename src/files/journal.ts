export { replaceFile } from "./disk.js";
export { undoInterruptedWrite } from "./journal/recovery.js";
