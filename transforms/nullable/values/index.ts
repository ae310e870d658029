import { ts } from "../../../src/compiler.js";
import type { OptionRules } from "../tracker.js";
import { compoundAt, orNone, simplified } from "./compound.js";
import { earlierBridgeAt } from "./earlier-bridge.js";
import { chainAt } from "./optional-chain.js";

export const OPTION_RULES: OptionRules = {
  optionAt(tracker, node) {
    const source = tracker.sources.get(node);
    if (source) return tracker.isOpenChain(node) ? (chainAt(tracker, node, source) ?? orNone(tracker, source)) : source;
    return (
      earlierBridgeAt(tracker, node) ?? (ts.isOptionalChain(node) ? chainAt(tracker, node) : compoundAt(tracker, node))
    );
  },
  earlierBridgeAt,
  simplified,
};
