import path from "node:path";
import { dialectOfExtension, isSource } from "../file-kinds.ts";
import { groupedBy } from "../nearness.ts";
import { readStep, type Step } from "./command-line.ts";
import { type Locator, stemOf } from "./locator.ts";
import { matchPattern } from "./make-variables.ts";
import type { Makefile, MakeRule } from "./makefile.ts";
import { known, shellCommands, UNKNOWN, wordsOf } from "./shell-words.ts";

export interface MakeSteps {
  /** From rules that name their files. */
  readonly explicit: readonly Step[];
  /** From pattern rules and make's own, for sources that the makefile names. */
  readonly implied: readonly Step[];
  /** The same, for sources that only lie beside it. */
  readonly assumed: readonly Step[];
}

/** What make, or the makefile that Oracle ships, does where a makefile has no rule of its own. */
const USUAL_RECIPES = {
  compile: "cc $(CPPFLAGS) $(AM_CPPFLAGS) $(CFLAGS) $(AM_CFLAGS) -c $<",
  link: "cc -o $@ $^",
  proc: "proc $(PROCFLAGS) iname=$<",
  ecpg: "$(ECPG) $(ECPGFLAGS) $(ECPG_FLAGS) $<",
  informix: "esql -c $<",
};

const isBuildInput = (word: string): boolean => isSource(word) || word.endsWith(".o");

class StepFinder {
  private readonly makefile: Makefile;
  private readonly locator: Locator;
  private readonly rulesByTarget: ReadonlyMap<string, readonly MakeRule[]>;

  constructor(makefile: Makefile, locator: Locator) {
    this.makefile = makefile;
    this.locator = locator;
    this.rulesByTarget = groupedBy(makefile.rules, (rule) => rule.target);
  }

  explicit(): Step[] {
    const rules = this.makefile.rules.filter(({ target }) => !target.includes("%"));
    return rules.flatMap(({ target, prerequisites, recipe }) => {
      const siblings = this.rulesByTarget.get(target)!;
      const all = [...new Set([...prerequisites, ...siblings.flatMap((rule) => rule.prerequisites)])];
      if (recipe.length > 0) return this.run(recipe, target, all);
      const linksByItself = path.extname(target) === "" && all.some((word) => stemOf(word) === stemOf(target));
      const isOnlyRule = siblings.every((rule) => rule.recipe.length === 0);
      return linksByItself && isOnlyRule ? this.run(this.usual("link"), target, all) : [];
    });
  }

  /** The sources whose names the makefile mentions. */
  named(): Set<string> {
    const { rules, variables, folder } = this.makefile;
    const values = [...variables.values.values()].flatMap((value) => wordsOf(variables.expand(value)));
    const words = new Set([...rules.flatMap((rule) => [rule.target, ...rule.prerequisites]), ...values]);
    const local = [...words].filter((word) => isBuildInput(word) && !word.startsWith(`${UNKNOWN}/`));
    return new Set(local.flatMap((word) => this.locator.source(word, folder) ?? []));
  }

  implied(source: string): Step[] {
    const input = path.relative(this.makefile.folder, source);
    const stem = input.slice(0, input.length - path.extname(input).length);
    const dialect = dialectOfExtension(source);
    const through = (from: string, usual: keyof typeof USUAL_RECIPES, target: string): Step[] => {
      const fits = ({ target: pattern, prerequisites: [first], recipe }: MakeRule): boolean =>
        pattern.includes("%") && recipe.length > 0 && path.extname(first ?? "") === path.extname(from).toLowerCase();
      const rules = this.makefile.rules.filter(fits);
      const rule = rules.find((one) => one.target.endsWith(".o")) ?? rules[0];
      const steps = this.run(rule?.recipe ?? this.usual(usual), stem + (rule ? path.extname(rule.target) : target), [
        from,
      ]);
      return steps.map((step) => ({ ...step, inputs: [input], links: false, output: undefined }));
    };
    return dialect
      ? [...through(input, dialect, ".c"), ...through(`${stem}.c`, "compile", ".o")]
      : through(input, "compile", ".o");
  }

  private usual(name: keyof typeof USUAL_RECIPES): MakeRule["recipe"] {
    return [{ text: USUAL_RECIPES[name], place: this.makefile.start }];
  }

  /** A target's own variables also hold for what is built for it. */
  private localsFor(target: string): Map<string, string> {
    const { targetVariables, variables } = this.makefile;
    const builtFor = (goal: string): boolean =>
      matchPattern(goal, target) !== undefined ||
      (this.rulesByTarget.get(goal) ?? []).some((rule) =>
        rule.prerequisites.some((word) => isBuildInput(word) && stemOf(word) === stemOf(target)),
      );
    const locals = new Map<string, string>();
    for (const { targets, assignment } of targetVariables) {
      const [name, operator, value] = assignment;
      const earlier = operator === "+=" ? (locals.get(name) ?? variables.values.get(name) ?? "") : "";
      if (targets.some(builtFor)) locals.set(name, `${earlier} ${value}`);
    }
    return locals;
  }

  private run(recipe: MakeRule["recipe"], target: string, prerequisites: readonly string[]): Step[] {
    const { variables, folder } = this.makefile;
    const all = prerequisites.join(" ");
    const stem = target.slice(0, target.length - path.extname(target).length);
    const automatic = { "@": target, "<": prerequisites[0] ?? "", "^": all, "+": all, "?": all, "*": stem };
    const locals = new Map([...this.localsFor(target), ...Object.entries(automatic)]);
    for (const [name, value] of Object.entries(automatic)) locals.set(`${name}F`, path.basename(value));
    return recipe.flatMap(({ text, place }) => {
      const commands = shellCommands(variables.expand(text, locals).replace(/^[\s@+-]+/, ""));
      return commands.flatMap(handedOn).flatMap((words) => readStep(words, folder, place, this.locator) ?? []);
    });
  }
}

/** `make -f demo_proc.mk build OBJS=… EXE=… PROCFLAGS=…` is how Oracle's manual builds a program. */
function handedOn(words: string[]): string[][] {
  if (!/^g?make$/.test(known(words[0]!))) return [words];
  const valueOf = (name: string): string[] =>
    wordsOf(words.find((word) => word.startsWith(`${name}=`))?.slice(name.length + 1) ?? "");
  const [objects, options] = [valueOf("OBJS"), valueOf("PROCFLAGS")];
  const precompiles = options.length > 0 ? objects.map((object) => ["proc", ...options, `iname=${object}`]) : [];
  return objects.length > 0 ? [...precompiles, ["cc", ...objects]] : [];
}

/** The precompiler, compiler and linker runs that make would start. */
export function stepsOf(makefile: Makefile, locator: Locator): MakeSteps {
  const finder = new StepFinder(makefile, locator);
  const named = finder.named();
  const beside = locator.sourcesIn(makefile.folder).filter((source) => !named.has(source));
  return {
    explicit: finder.explicit(),
    implied: [...named].flatMap((source) => finder.implied(source)),
    assumed: beside.flatMap((source) => finder.implied(source)),
  };
}
