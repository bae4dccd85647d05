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
  // Steps go together where they can: each function is then fetched from memory once, and its drafts die young.
  const functions = (...steps: ((fn: Fn) => Fn | List)[]): void =>
    changeFunctions(modules, (first) =>
      steps.reduce((fn, step) => {
        const changed = step(fn);
        return "kind" in changed ? changed : { ...fn, body: changed };
      }, first),
    );

  liftMissingConstants(modules, facts);
  liftTextParameters(modules, facts);
  functions((fn) => simplifyJumps(tidyPointerSteps(tidy(fn.body, facts))));
  liftOutParameters(modules, facts);
  liftBooleans(modules, facts);
  functions((fn) => liftWalks(fn, facts));
  const reach = new Reach(modules);
  functions(
    (fn) => liftCursorLoops(fn, facts, reach),
    (fn) => (fn.async ? simplifyJumps(liftErrorHandlers(fn, facts)) : fn.body),
  );
  for (const module of modules) liftErrorActions(module, facts, reach);
  functions(
    (fn) => forgetUnreadTargets(fn, facts),
    (fn) => dropUnusedLocals(fn, facts),
    (fn) => dropAllocationTests(moveDeclarations(fn, facts), facts),
    // A variable that has become several may be read in only some of them.
    (fn) => dropUnusedLocals(fn, facts),
    (fn) => localiseChecksums(fn, facts),
  );
  liftElementLoops(modules, facts);
  functions((fn) => compoundAssignments(joinTexts(fn.body, facts), facts));
  const signatures = new Facts(modules, imports);
  functions((fn) => trimDeclarations(fn, signatures), dropHostCopies);
  dropUnusedArguments(modules);
  for (const module of modules) {
    trimNumerals(module);
    raiseHeading(module);
  }
  // Last, as no other step knows these forms.
  functions((fn) => declareInTuples(fn, facts));
  for (const module of modules) exportUnused(module, facts);
}
