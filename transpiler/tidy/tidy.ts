import type { TsModule } from "../print/tree.ts";
import { trimDeclarations } from "./annotations.ts";
import { flattenBranches } from "./branches.ts";
import { plainColumns } from "./columns.ts";
import { dropConstantCopies, dropParameterCopies, inlineHostCopies } from "./copies.ts";
import { moveDeclarations } from "./declarations.ts";
import { OutputFacts } from "./facts.ts";
import { raiseHeading } from "./heading.ts";
import { simplifyJumps } from "./jumps.ts";
import { dropLastTargets } from "./last-targets.ts";
import { typeNulls } from "./nulls/nulls.ts";
import { layOutSql } from "./sql-layout.ts";
import { compoundAssignments, dropAllocationTests, tidy } from "./statements.ts";
import { dropDeadStores, hoistAssignments, returnStored } from "./stores.ts";
import { shareTags } from "./tags.ts";
import { straightenTests } from "./tests.ts";
import { joinTexts } from "./text-joins.ts";
import type { Fn, List } from "./tree-walk.ts";
import { declareInTuples, forgetUnreadTargets, startFromConstants } from "./tuples.ts";
import { dropUnusedLocals, exportUnused } from "./unused.ts";

type Step = (fn: Fn, facts: OutputFacts) => Fn | List;

const STEPS: readonly Step[] = [
  ({ body }, facts) => simplifyJumps(tidy(body, facts)),
  forgetUnreadTargets,
  dropUnusedLocals,
  dropLastTargets,
  straightenTests,
  dropDeadStores,
  flattenBranches,
  hoistAssignments,
  returnStored,
  (fn, facts) => dropAllocationTests(moveDeclarations(fn, facts), facts),
  startFromConstants,
  // A declaration that has taken over the author's `n = 0;` can move on.
  (fn, facts) => (fn.async ? moveDeclarations(fn, facts) : fn),
  // A variable that has become several may be read in only some of them.
  dropUnusedLocals,
  ({ body }, facts) => compoundAssignments(joinTexts(body, facts), facts),
  trimDeclarations,
  dropParameterCopies,
  dropConstantCopies,
  inlineHostCopies,
  shareTags,
  // Last, as no other step knows these forms.
  declareInTuples,
  plainColumns,
  layOutSql,
];

/**
 * Settles in place what is only a matter of TypeScript: where a variable is declared, `const`, the types that it
 * infers, needless labels. It knows nothing of C, and of the runtime only its traits.
 */
export function tidyModules(modules: readonly TsModule[]): void {
  const facts = new OutputFacts(modules);
  const step = (fn: Fn, change: Step): Fn => {
    const changed = change(fn, facts);
    return "kind" in changed ? changed : { ...fn, body: changed };
  };
  for (const module of modules) {
    module.body.forEach((fn, at) => fn.kind === "function" && (module.body[at] = STEPS.reduce(step, fn)));
    raiseHeading(module);
    exportUnused(module, facts);
  }
  typeNulls(modules);
}
