import { inferredDeclaration } from "../../rules/c/inferred-declaration.ts";
import { missingSymbol } from "../../rules/c/missing-symbol.ts";
import { syntaxError } from "../../rules/c/syntax-error.ts";
import { undeclaredName } from "../../rules/c/undeclared-name.ts";
import type { Finding } from "../../rules/rule.ts";
import type { Headers } from "../front/read/headers.ts";
import type { SourceUnit } from "../front/read/plan.ts";
import { groupedBy } from "../source/nearness.ts";
import type { LeftOutBranch } from "../source/token.ts";
import { BranchSearch, definesToTry, describeBranch } from "./branches.ts";
import { faultKey, isFault, missingNameOf, withCause } from "./faults.ts";
import type { Trials } from "./trials.ts";
import { suspectMacros } from "./undefined-macros.ts";

const DEEPEST_NESTING = 3;
const MOST_BRANCHES = 4;

/** A unit as the migration read it. */
export interface ReadUnit extends SourceUnit {
  /** The paths of its files. */
  readonly files: readonly string[];
  readonly leftOut: readonly LeftOutBranch[];
  readonly lacksHeaders: boolean;
  /** It has a `main`, so that no other program can link it. */
  readonly isProgram: boolean;
}

interface Cure {
  readonly defines: readonly string[];
  /** Where the tree has the name: "a.h:7 has it only under #ifdef SITE". */
  readonly where: string;
}

const flagsOf = (defines: readonly string[]): string => defines.map((define) => `-D${define}`).join(" ");
const isSame = (a: LeftOutBranch, b: LeftOutBranch): boolean => a.file === b.file && a.line === b.line;

/** Finds the defines that cure faults, by reading the unit again with them. */
class Diagnosis {
  readonly causes = new Map<Finding, string>();
  private readonly trials: Trials;
  private readonly search: BranchSearch;
  private readonly byFile: ReadonlyMap<string, readonly Finding[]>;
  private readonly undefinedNames: readonly Finding[];
  /** A header's fault that no macro cured in one unit is not tried again in each other. */
  private readonly beyondMacros = new Set<Finding>();

  constructor(faults: readonly Finding[], headers: Headers, trials: Trials) {
    this.trials = trials;
    this.search = new BranchSearch(headers);
    this.byFile = groupedBy(faults, ({ place }) => place.file.path);
    this.undefinedNames = faults.filter(({ rule }) => rule === missingSymbol);
  }

  /** The faults of the unit's own files, and those that a definition in it would cure. */
  private faultsOf(unit: ReadUnit): { own: Finding[]; open: Finding[] } {
    const own = unit.files.flatMap((path) => this.byFile.get(path) ?? []);
    const all = new Set([...own, ...(unit.isProgram ? [] : this.undefinedNames)]);
    return { own, open: [...all].filter((fault) => !this.causes.has(fault)) };
  }

  explainByBranches(unit: ReadUnit): void {
    if (unit.leftOut.length === 0) return;
    for (const fault of this.faultsOf(unit).open) {
      const name = missingNameOf(fault);
      const cure = name === undefined ? undefined : this.cureInBranches(unit, fault, name, [], unit.leftOut);
      if (cure) this.causes.set(fault, `${cure.where}; migrate with ${flagsOf(cure.defines)}`);
    }
  }

  /** A macro that no file defines cannot be told from one of a missing header, which has its own finding. */
  explainByMacros(unit: ReadUnit): void {
    const { own } = this.faultsOf(unit);
    const isInHeader = ({ place }: Finding): boolean => place.file !== (unit.file.variantOf ?? unit.file);
    const isGuessedLength = (one: Finding): boolean => one.rule === inferredDeclaration && !missingNameOf(one);
    const isBroken = (one: Finding): boolean =>
      one.rule === syntaxError || isGuessedLength(one) || (one.rule === undeclaredName && isInHeader(one));
    const broken = own.filter((one) => isBroken(one) && !this.beyondMacros.has(one));
    if (broken.length === 0 || own.every((fault) => this.causes.has(fault)) || this.trials.exhausted) return;
    const tokens = this.trials.tokens(unit);
    for (const fault of broken) {
      if (this.trials.exhausted) return;
      const suspects = suspectMacros(tokens, fault, own);
      const breaks = `the declaration at ${fault.place.file.path}:${fault.place.line} needs the macro`;
      const inBranches = suspects.flatMap(({ name }) => {
        const cure = this.cureInBranches(unit, fault, name, [], unit.leftOut);
        return cure
          ? [{ ...cure, cause: `${breaks} ${name}, and ${cure.where}; migrate with ${flagsOf(cure.defines)}` }]
          : [];
      });
      const singly = suspects.flatMap(({ name, guesses }) => guesses.map((guess) => [{ name, ...guess }]));
      const together = suspects.flatMap(({ name, guesses: [likeliest] }) =>
        likeliest ? [{ name, ...likeliest }] : [],
      );
      const guessed = (unit.lacksHeaders ? [] : [...singly, together]).map((parts) => ({
        defines: parts.map(({ define }) => define),
        cause: `${breaks} ${parts.map(({ name }) => name).join(" and ")}, which nothing defines; migrate with ${parts.map(({ shown }) => shown).join(" ")}`,
      }));
      const cure = [...inBranches, ...guessed].find(({ defines }) => this.cures(unit, fault, defines));
      if (!cure && suspects.length > 0) this.beyondMacros.add(fault);
      if (!cure) continue;
      for (const other of this.faultsOf(unit).open) {
        if (this.cures(unit, other, cure.defines)) this.causes.set(other, cure.cause);
      }
    }
  }

  /** Where no define leads to the name, as under `#if 0`, the place is still worth knowing. */
  explainWithoutCure(unit: ReadUnit): void {
    if (unit.leftOut.length === 0) return;
    for (const fault of this.faultsOf(unit).open) {
      const mentions = this.mentionsOf(missingNameOf(fault) ?? "", unit, fault, unit.leftOut);
      const sure = mentions.find(({ kind }) => kind !== "declaration");
      if (sure) this.causes.set(fault, `${sure.where} has it only under ${describeBranch(sure.branch)}`);
    }
  }

  private mentionsOf(name: string, unit: ReadUnit, fault: Finding, branches: readonly LeftOutBranch[]) {
    const isOwn = unit.files.includes(fault.place.file.path);
    return branches.flatMap((branch) => {
      const mention = this.search.find(branch, name);
      return mention && (isOwn || mention.kind === "definition") ? [{ branch, ...mention }] : [];
    });
  }

  private cureInBranches(
    unit: ReadUnit,
    fault: Finding,
    name: string,
    given: readonly string[],
    branches: readonly LeftOutBranch[],
    outer: readonly string[] = [],
  ): Cure | undefined {
    const { trials } = this;
    for (const { branch, where } of this.mentionsOf(name, unit, fault, branches).slice(0, MOST_BRANCHES)) {
      const enters = (defines: readonly string[]): boolean =>
        !trials.exhausted && !trials.leftOut(unit, defines).some((other) => isSame(other, branch));
      const defines = definesToTry(branch)
        .map((more) => [...given, ...more])
        .find(enters);
      if (!defines) continue;
      const conditions = [...outer, describeBranch(branch)];
      if (this.cures(unit, fault, defines))
        return { defines, where: `${where} has it only under ${conditions.join(" and ")}` };
      if (conditions.length >= DEEPEST_NESTING) continue;
      const before = trials.leftOut(unit, given);
      const inner = trials.leftOut(unit, defines).filter((one) => !before.some((other) => isSame(one, other)));
      const cure = this.cureInBranches(unit, fault, name, defines, inner, conditions);
      if (cure) return cure;
    }
    return undefined;
  }

  private cures(unit: ReadUnit, fault: Finding, defines: readonly string[]): boolean {
    const before = this.trials.outcome(unit, []);
    const after = before && this.trials.outcome(unit, defines);
    // A header that goes missing makes every name pass.
    if (!before || !after || after.missingHeaders > before.missingHeaders) return false;
    const name = missingNameOf(fault) ?? "";
    const key = faultKey(fault);
    if (before.faults.has(key)) {
      const sameLine = key.slice(0, key.lastIndexOf(":") + 1).replace(/^\S+/, "");
      const isNew = (other: string): boolean => !before.faults.has(other) && other.includes(sameLine);
      return !after.faults.has(key) && !after.undeclared.has(name) && ![...after.faults].some(isNew);
    }
    if (fault.rule !== missingSymbol) return false;
    if (after.offers.has(name)) return !before.offers.has(name);
    const isOwn = unit.files.includes(fault.place.file.path);
    return isOwn && before.needs.has(name) && !after.needs.has(name) && !after.undeclared.has(name);
  }
}

/** The findings, where those that a define would cure say why the name is missing, and name the define. */
export function withCauses(
  findings: readonly Finding[],
  units: readonly ReadUnit[],
  headers: Headers,
  trials: Trials,
): Finding[] {
  const faults = findings.filter(isFault);
  if (faults.length === 0) return [...findings];
  const diagnosis = new Diagnosis(faults, headers, trials);
  for (const unit of units) diagnosis.explainByBranches(unit);
  for (const unit of units) diagnosis.explainByMacros(unit);
  for (const unit of units) diagnosis.explainWithoutCure(unit);
  return findings.map((finding) => {
    const cause = diagnosis.causes.get(finding);
    return cause === undefined ? finding : { ...finding, message: withCause(finding.message, cause) };
  });
}
