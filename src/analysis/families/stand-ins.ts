// const store = { load: () => null } as any: an object with no type may be used in the place of any that has the member.
import { ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import { mayMeet } from "../hazards/neighbours.js";
import type { Analysis } from "../semantics/analysis.js";
import type { Member } from "../syntax/members.js";
import { type MemberTable, mayHoldFunction } from "./member-table.js";

export function standInFor(analysis: Analysis, member: Member, table: MemberTable): Blocker | undefined {
  const standIn = table.standIns.find(
    (other) =>
      other !== member &&
      (ts.isGetAccessor(member) || mayHoldFunction(other)) &&
      mayMeet(analysis, other.getSourceFile().fileName, member.getSourceFile().fileName),
  );
  const isInTest = standIn && analysis.workspace.isTest(standIn.getSourceFile().fileName);
  return standIn && blocked(isInTest ? "mocked" : "untyped-access", standIn);
}
