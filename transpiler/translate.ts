import type { Report } from "../rules/rule.ts";
import { runLoopsAhead } from "./ahead/run-ahead.ts";
import { analyse, link, type Linked } from "./analyse/analysis.ts";
import { findReach } from "./analyse/reach.ts";
import { formClasses } from "./classes/classes.ts";
import { lower } from "./emit/emit.ts";
import type { Parse } from "./explain/trials.ts";
import { Grammar } from "./front/c/grammar.ts";
import { parseUnit } from "./front/c/unit.ts";
import { cppLanguage } from "./front/cpp/unit.ts";
import type { Unit } from "./ir/tree.ts";
import { isolateFaults, type Stages } from "./isolate-faults.ts";
import type { Library } from "./library/declarations.ts";
import { EARLY_PASSES, inspect, LATE_PASSES, runPasses } from "./passes/passes.ts";
import { printModules } from "./print/modules.ts";
import { represent } from "./represent/forms.ts";
import { tidyModules } from "./tidy/tidy.ts";
import type { Reach, Translation, TranslationInput } from "./translation.ts";

type Translated = Translation & { readonly reach: Reach };

/** The system headers are parsed only if a name turns out to be undeclared. */
function systemLibrary(input: TranslationInput, grammar: Grammar, report: Report): Library {
  let symbols: Unit["symbols"] | undefined;
  const load = (): Unit["symbols"] =>
    parseUnit(input.systemHeaders(), grammar, { get: () => undefined }, report).symbols;
  return { get: (name) => (symbols ??= load()).get(name) };
}

const nativeNeeds = ({ system, installed }: Linked): Pick<Translation, "needsNativeCode" | "libraries"> => ({
  needsNativeCode: system.needsNativeCode || installed.isInUse,
  libraries: [...new Set(installed.bound.values())],
});

/** Also gives its parser, with which units can be tried in other ways. */
export async function translate(
  input: TranslationInput,
  report: Report,
  onStage?: (stage: string) => void,
): Promise<Translated & { parse: Parse }> {
  const grammar = await Grammar.load();
  const library = systemLibrary(input, grammar, report);
  const stages: Stages<Translated> = {
    parse: (source, onFinding) =>
      parseUnit(source, grammar, library, onFinding, input.catalog, source.isCpp ? cppLanguage : undefined),
    async finish(units, onFinding) {
      onStage?.("analysing");
      const linked = link(units, library, input, onFinding);
      const reach = findReach(linked);
      inspect(linked, "parse");
      runPasses(EARLY_PASSES, linked, input.lift, onFinding);
      const analysis = represent(analyse(linked, input), input.lift, input.assumptions);
      runPasses(LATE_PASSES, analysis, input.lift, onFinding);
      onStage?.("translating");
      const { modules, programs, shared } = lower(analysis, onFinding);
      if (input.lift) tidyModules(modules);
      if (input.lift) runLoopsAhead(shared, modules);
      formClasses(shared, modules);
      onStage?.("formatting");
      return { modules: await printModules(modules), programs, reach, ...nativeNeeds(linked) };
    },
  };
  return { ...(await isolateFaults(input.units, stages, report)), parse: stages.parse };
}
