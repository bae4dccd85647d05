import type { TsModule } from "../print/tree.ts";
import { liftBooleans } from "./booleans.ts";
import { liftCursorLoops } from "./cursor-loops.ts";
import { moveDeclarations } from "./declarations.ts";
import { liftErrorActions } from "./error-actions.ts";
import { liftErrorHandlers } from "./error-handlers.ts";
import { Facts, type RuntimeImports } from "./facts.ts";
import { raiseHeading } from "./heading.ts";
import { simplifyJumps } from "./jumps.ts";
import { dropUnusedArguments } from "./main-parameters.ts";
import { trimNumerals } from "./numerals.ts";
import { liftOutParameters } from "./out-parameters.ts";
import { tidy } from "./tidy.ts";
import type { List, StmtOf } from "./tree-walk.ts";
import { dropUnusedLocals, exportUnused } from "./unused.ts";
import { liftWalks } from "./walks.ts";

type Fn = StmtOf<"function">;

/** Rewrites the exact translation, in place, into what a person would write. Each step keeps the meaning. */
export function lift(modules: readonly TsModule[], imports: RuntimeImports): void {
  const facts = new Facts(modules, imports);
  const functions = (change: (fn: Fn) => Fn): void => {
    for (const { body } of modules) body.forEach((fn, at) => fn.kind === "function" && (body[at] = change(fn)));
  };
  const bodies = (change: (fn: Fn) => List): void => functions((fn) => ({ ...fn, body: change(fn) }));

  bodies((fn) => simplifyJumps(tidy(fn.body, facts)));
  liftOutParameters(modules, facts);
  liftBooleans(modules, facts);
  bodies((fn) => liftWalks(fn, facts));
  bodies((fn) => liftCursorLoops(fn, facts));
  bodies((fn) => (fn.async ? simplifyJumps(liftErrorHandlers(fn.body, facts)) : fn.body));
  for (const module of modules) liftErrorActions(module, facts);
  functions((fn) => dropUnusedLocals(fn, facts));
  bodies((fn) => moveDeclarations(fn, facts));
  // A variable that has become several may be read in only some of them.
  functions((fn) => dropUnusedLocals(fn, facts));
  dropUnusedArguments(modules);
  for (const module of modules) {
    exportUnused(module, facts);
    trimNumerals(module);
    raiseHeading(module);
  }
}
