import type { Report } from "../../rules/rule.ts";
import type { Linked } from "../analyse/analysis.ts";
import { faultsIn } from "../ir/check.ts";
import { printUnit } from "../ir/print.ts";
import { functionsOf } from "../ir/walk.ts";
import type { Analysis } from "../represent/forms.ts";
import { nameHeldContents, useNativeContainers } from "./containers/containers.ts";
import { loopOverElements } from "./element-loops.ts";
import { emptyIdleFrees } from "./idle-frees.ts";
import { dropEmptyDestructors } from "./empty-destructors.ts";
import { outlineMacros } from "./macros/statement-macros.ts";
import { lendNumbers } from "./lent-numbers.ts";
import { dropNeedlessClears } from "./needless-clears.ts";
import { dropNeedlessCopies } from "./needless-copies.ts";
import { returnOutParameters } from "./out-parameters.ts";
import { passReferencesAsValues } from "./reference-values.ts";
import { inlineReleasers } from "./releasers.ts";
import { dropUnreadTexts } from "./returned-texts.ts";
import { mendOverruns } from "./overruns.ts";
import { sendStatementsAhead } from "./send-ahead/send-ahead.ts";
import { adoptChecks } from "./sql/checks.ts";
import { loopOverRows } from "./sql/cursor-loops.ts";
import { catchErrors } from "./sql/error-handlers.ts";
import { shareActions } from "./sql/shared-actions.ts";
import { localiseStatics } from "./static-locals.ts";
import { dropCopyTests } from "./sure-copies.ts";
import { nameAliasedArrays } from "./text-aliases.ts";
import { typeVoidPointers } from "./typed-pointers.ts";
import { dropUnreadLengths } from "./unread-lengths.ts";
import { indexWalks } from "./walks.ts";

/** Changes the functions of all units from one IR to another that means the same. */
export interface Pass<Given> {
  readonly name: string;
  /** It runs with `--no-lift` too. */
  readonly always?: true;
  run(given: Given, report: Report): void;
}

/** These run before analysis, and may change any expression. */
export const EARLY_PASSES: readonly Pass<Linked>[] = [
  { name: "overruns", run: mendOverruns, always: true },
  { name: "empty-destructors", run: dropEmptyDestructors },
  { name: "containers", run: useNativeContainers },
  // A container that has become an array may have been all that a destructor had to see to.
  { name: "emptied-destructors", run: dropEmptyDestructors },
  { name: "needless-copies", run: dropNeedlessCopies },
  { name: "reference-values", run: passReferencesAsValues },
  { name: "statement-macros", run: outlineMacros },
  { name: "releasers", run: inlineReleasers },
  { name: "typed-pointers", run: typeVoidPointers },
  { name: "unread-lengths", run: dropUnreadLengths },
  { name: "text-aliases", run: nameAliasedArrays },
  { name: "static-locals", run: localiseStatics },
  { name: "out-parameters", run: returnOutParameters },
  { name: "lent-numbers", run: lendNumbers },
  { name: "walks", run: indexWalks },
  { name: "element-loops", run: loopOverElements },
];

/** These know the forms. Analysis has made notes by expression, so they may move or drop one, but not rebuild it. */
export const LATE_PASSES: readonly Pass<Analysis>[] = [
  { name: "send-ahead", run: sendStatementsAhead, always: true },
  { name: "held-contents", run: nameHeldContents },
  { name: "returned-texts", run: dropUnreadTexts },
  { name: "sure-copies", run: dropCopyTests },
  { name: "needless-clears", run: dropNeedlessClears },
  { name: "idle-frees", run: emptyIdleFrees },
  { name: "checks", run: adoptChecks },
  { name: "cursor-loops", run: loopOverRows },
  { name: "error-handlers", run: catchErrors },
  { name: "shared-actions", run: shareActions },
];

/** `ECPG2TS_CHECK_IR` checks the IR after each step. `ECPG2TS_PRINT_IR` names a step after which it is printed. */
export function inspect({ units, links }: Linked, step: string): void {
  if (process.env["ECPG2TS_PRINT_IR"] === step) for (const unit of units) process.stderr.write(printUnit(unit));
  if (!process.env["ECPG2TS_CHECK_IR"]) return;
  for (const fn of units.flatMap(functionsOf)) {
    const [fault] = faultsIn(fn, (callee) => links.resolve(callee));
    if (fault) throw new Error(`after ${step}, ${fault}`);
  }
}

export function runPasses<Given extends Linked>(
  passes: readonly Pass<Given>[],
  given: Given,
  lift: boolean,
  report: Report,
): void {
  for (const { name, always, run } of passes) {
    if (!lift && !always) continue;
    run(given, report);
    inspect(given, name);
  }
}
