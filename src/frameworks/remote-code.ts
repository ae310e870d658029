import type { Framework } from "./framework.js";

// Libraries that run a callback in a browser, a worker or a database, by sending its source there.
export const playwright: Framework = {
  // Also Puppeteer.
  sendsSource: /^(evaluate(Handle|All|OnNewDocument|Function)?|\$\$?eval|addInitScript|waitForFunction)$/,
};
export const webdriver: Framework = {
  sendsSource: /^execute(Async)?Script(InFrame)?$/,
  maySendSource: /^execute(Async)?$/,
};
export const electron: Framework = { sendsSource: /^executeJavaScript$/ };
export const testcafe: Framework = { sendsSource: /^ClientFunction$/, maySendSource: /^(Selector|eval)$/ };
export const cypress: Framework = { maySendSource: /^origin$/ };
export const mongodb: Framework = { sendsSource: /^mapReduce$/ };
export const workerPools: Framework = {
  sendsSource: /^(use(Web)?Worker(Fn)?|greenlet|workerize)$/,
  maySendSource: /^(exec|spawn)$/,
};
export const serializeJavascript: Framework = {
  sendsSource: /^serialize(Javascript|Function)$/,
  maySendSource: /^serialize$/,
};
