import type { TsModule } from "../print/tree.ts";
import { trimDeclarations } from "./annotations.ts";
import { liftBooleans } from "./booleans.ts";
import { localiseChecksums } from "./checksums.ts";
import { dropHostCopies } from "./copies.ts";
import { liftCursorLoops } from "./cursor-loops.ts";
import { moveDeclarations } from "./declarations.ts";
import { liftElementLoops } from "./element-loops.ts";
import { liftErrorActions } from "./error-actions.ts";
import { liftErrorHandlers } from "./error-handlers.ts";
import { Facts, type RuntimeImports } from "./facts.ts";
import { raiseHeading } from "./heading.ts";
import { simplifyJumps } from "./jumps.ts";
import { dropUnusedArguments } from "./main-parameters.ts";
import { liftMissingConstants } from "./missing-constants.ts";
import { trimNumerals } from "./numerals.ts";
import { liftOutParameters } from "./out-parameters.ts";
import { tidyPointerSteps } from "./pointer-steps.ts";
import { Reach } from "./reach.ts";
import { joinTexts } from "./text-joins.ts";
import { liftTextParameters } from "./text-parameters.ts";
import { compoundAssignments, dropAllocationTests, tidy } from "./tidy.ts";
import { changeFunctions, type Fn, type List } from "./tree-walk.ts";
import { declareInTuples, forgetUnreadTargets } from "./tuples.ts";
import { dropUnusedLocals, exportUnused } from "./unused.ts";
import { liftWalks } from "./walks.ts";

/** Rewrites the exact translation, in place, into what a person would write. Each step keeps the meaning. */
export function lift(modules: readonly TsModule[], imports: RuntimeImports): void {
  const facts = new Facts(modules, imports);
  const functions = (change: (fn: Fn) => Fn): void => changeFunctions(modules, change);
  const bodies = (change: (fn: Fn) => List): void => functions((fn) => ({ ...fn, body: change(fn) }));

  liftMissingConstants(modules, facts);
  liftTextParameters(modules, facts);
  bodies((fn) => simplifyJumps(tidyPointerSteps(tidy(fn.body, facts))));
  liftOutParameters(modules, facts);
  liftBooleans(modules, facts);
  bodies((fn) => liftWalks(fn, facts));
  const reach = new Reach(modules);
  bodies((fn) => liftCursorLoops(fn, facts, reach));
  bodies((fn) => (fn.async ? simplifyJumps(liftErrorHandlers(fn, facts)) : fn.body));
  for (const module of modules) liftErrorActions(module, facts, reach);
  bodies((fn) => forgetUnreadTargets(fn, facts));
  functions((fn) => dropUnusedLocals(fn, facts));
  bodies((fn) => dropAllocationTests(moveDeclarations(fn, facts), facts));
  // A variable that has become several may be read in only some of them.
  functions((fn) => dropUnusedLocals(fn, facts));
  bodies((fn) => localiseChecksums(fn, facts));
  liftElementLoops(modules, facts);
  bodies((fn) => compoundAssignments(joinTexts(fn.body, facts), facts));
  const signatures = new Facts(modules, imports);
  bodies((fn) => trimDeclarations(fn, signatures));
  bodies(dropHostCopies);
  dropUnusedArguments(modules);
  for (const module of modules) {
    trimNumerals(module);
    raiseHeading(module);
  }
  // Last, as no other step knows these forms.
  bodies((fn) => declareInTuples(fn, facts));
  for (const module of modules) exportUnused(module, facts);
}
