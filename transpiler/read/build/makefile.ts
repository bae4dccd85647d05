import path from "node:path";
import type { Place } from "../source.ts";
import type { Locator } from "./locator.ts";
import { indexOutsideBrackets, matchPattern, Variables } from "./make-variables.ts";
import { known, wordsOf } from "./shell-words.ts";

export interface MakeRule {
  readonly target: string;
  readonly prerequisites: readonly string[];
  readonly recipe: { readonly text: string; readonly place: Place }[];
}

export interface Makefile {
  readonly folder: string;
  readonly start: Place;
  readonly variables: Variables;
  /** Suffix rules are here as pattern rules. */
  readonly rules: readonly MakeRule[];
  /** `target: NAME += value`. */
  readonly targetVariables: readonly { readonly targets: readonly string[]; readonly assignment: Assignment }[];
}

export type Assignment = readonly [name: string, operator: string, value: string];

const ASSIGNMENT = /^\s*(?:(?:override|export|private)\s+)*([^\s:=+?!]+)\s*(::?=|[+?!]?=)\s*(.*)$/s;
const CONDITIONAL = /^\s*(else\b)?\s*(?:(ifeq|ifneq|ifdef|ifndef|endif)\b)?\s*(.*)$/s;

/** Backups, and makefiles for Windows, say nothing of the build that is migrated. */
export function isMakefile(file: string): boolean {
  const name = path.basename(file).toLowerCase();
  const looksLikeOne = /^(gnu)?makefile\b|^makefile_|^make\.|\.(mk|mak|make|makefile)$/.test(name);
  return (
    looksLikeOne &&
    !/\.(bak|old|orig|origin|sh|bat|log|h|txt|pgc)$|~$|(^|[^a-z])(win(32|64|dows)?|msvc|nmake)([^a-z]|$)/.test(name)
  );
}

function* logicalLines(text: string): Generator<[text: string, line: number]> {
  const lines = text.split("\n");
  for (let at = 0; at < lines.length; at++) {
    const first = at;
    const parts = [lines[at]!];
    while (lines[at]!.endsWith("\\") && at + 1 < lines.length) parts.push(lines[++at]!);
    yield [parts.map((part, index) => (index + 1 < parts.length ? part.slice(0, -1) : part)).join(" "), first + 1];
  }
}

function holds(keyword: string, rest: string, variables: Variables): boolean {
  const value = (text: string): string => known(variables.expand(text)).trim();
  if (keyword.endsWith("def"))
    return (known(variables.values.get(value(rest)) ?? "").trim() !== "") === (keyword === "ifdef");
  const comma = indexOutsideBrackets(rest, ",", 1);
  const sides = rest.startsWith("(")
    ? [rest.slice(1, comma), rest.slice(comma + 1, rest.lastIndexOf(")"))]
    : [...rest.matchAll(/"([^"]*)"|'([^']*)'/g)].map((match) => match[1] ?? match[2]!);
  return (value(sides[0] ?? "") === value(sides[1] ?? "")) === (keyword === "ifeq");
}

class MakefileReader {
  readonly rules: MakeRule[] = [];
  readonly targetVariables: { targets: string[]; assignment: Assignment }[] = [];
  readonly variables = new Variables((pattern) => this.wildcard(pattern));
  private readonly read = new Set<string>();
  private readonly folder: string;
  private readonly locator: Locator;
  private recipe: MakeRule["recipe"] | undefined;

  constructor(folder: string, locator: Locator) {
    this.folder = folder;
    this.locator = locator;
  }

  readFile(name: string): void {
    if (this.read.has(name)) return;
    this.read.add(name);
    const { file } = this.locator.tree.load(name);
    const branches: { taken: boolean; active: boolean }[] = [];
    let inDefine = false;
    for (const [written, line] of logicalLines(file.text)) {
      const place = { file, line, column: 1 };
      const active = branches.every((branch) => branch.active);
      const text = written.replace(/(?<!\\)#.*/s, "").trimEnd();
      const [, otherwise, keyword, rest = ""] = CONDITIONAL.exec(text) ?? [];
      if (inDefine || /^\s*define\s/.test(text)) inDefine = !/^\s*endef\b/.test(text);
      else if (written.startsWith("\t") && this.recipe) {
        if (active) this.recipe.push({ text: written, place });
      } else if (keyword === "endif") branches.pop();
      else if (otherwise || keyword) {
        if (!otherwise) branches.push({ taken: false, active: false });
        const branch = branches.at(-1);
        if (branch) branch.active = !branch.taken && (!keyword || holds(keyword, rest, this.variables));
        if (branch?.active) branch.taken = true;
      } else if (active && text !== "") this.readStatement(text, place);
    }
  }

  private readStatement(text: string, place: Place): void {
    const { variables } = this;
    const assignment = ASSIGNMENT.exec(text);
    const included = /^\s*[-s]?include\s+(.*)$/s.exec(text)?.[1];
    const colon = indexOutsideBrackets(text, ":");
    // Editors turn a recipe's tab into spaces.
    if (this.recipe && /^ {2}/.test(text) && !assignment && colon < 0) return void this.recipe.push({ text, place });
    this.recipe = undefined;
    if (assignment) variables.assign(variables.expand(assignment[1]!), assignment[2]!, assignment[3]!);
    else if (included !== undefined) {
      const files = wordsOf(variables.expand(included)).flatMap((word) => this.locator.file(word, this.folder) ?? []);
      for (const file of files) this.readFile(file);
    } else if (colon >= 0)
      this.readRule(wordsOf(variables.expand(text.slice(0, colon))), text.slice(colon + 1).replace(/^:/, ""), place);
  }

  private readRule(targets: string[], rest: string, place: Place): void {
    const [, name, operator, value] = ASSIGNMENT.exec(rest) ?? [];
    if (name !== undefined) return void this.targetVariables.push({ targets, assignment: [name, operator!, value!] });
    const semicolon = indexOutsideBrackets(rest, ";");
    const [first = "", second] = this.variables.expand(semicolon < 0 ? rest : rest.slice(0, semicolon)).split(":");
    const recipe = (this.recipe = semicolon < 0 ? [] : [{ text: rest.slice(semicolon + 1), place }]);
    const prerequisites = wordsOf((second ?? first).split("|")[0]!);
    for (const target of targets) {
      const [, from, to = ""] = /^(\.[a-z]+)(\.[a-z]+)?$/.exec(target) ?? [];
      const stem = second === undefined ? undefined : matchPattern(first.trim(), target);
      if (from) this.rules.push({ target: `%${to}`, prerequisites: [`%${from}`], recipe });
      else
        this.rules.push({
          target,
          prerequisites: prerequisites.map((one) => (stem ? one.replace("%", () => stem) : one)),
          recipe,
        });
    }
  }

  private wildcard(pattern: string): string[] {
    const full = path.resolve(this.folder, pattern);
    const [folder, name] = [path.dirname(full), path.basename(full).replace("*", "%")];
    const fits = (file: string): boolean =>
      matchPattern(name, path.basename(file)) !== undefined &&
      file.split(path.sep).length === full.split(path.sep).length &&
      matchPattern(folder.replace("*", "%"), path.dirname(file)) !== undefined;
    return this.locator.tree.files.filter(fits).map((file) => path.relative(this.folder, file));
  }
}

/** Reads a makefile and those that it includes. It runs nothing. */
export function readMakefile(file: string, locator: Locator): Makefile {
  const folder = path.dirname(file);
  const reader = new MakefileReader(folder, locator);
  reader.readFile(file);
  const { variables, rules, targetVariables } = reader;
  return {
    folder,
    start: { file: locator.tree.load(file).file, line: 1, column: 1 },
    variables,
    rules,
    targetVariables,
  };
}
