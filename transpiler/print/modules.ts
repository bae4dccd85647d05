import path from "node:path";
import { format } from "oxfmt";
import type { Place } from "../../rules/place.ts";
import type { OutputModule } from "../translation.ts";
import { INDENT_MARK } from "./expressions.ts";
import { ModuleNames } from "./names.ts";
import { quoteString } from "./quoting.ts";
import { PLACE_MARK, StatementPrinter } from "./statements.ts";
import type { Binding, TsModule } from "./tree.ts";

const FORMAT = { printWidth: 120, embeddedLanguageFormatting: "off" } as const;
const FORMATTING_AT_ONCE = 4;

function specifier(from: TsModule, to: TsModule | string): string {
  if (typeof to === "string") return to;
  const relative = path.posix.relative(path.posix.dirname(from.path), to.path);
  return relative.startsWith("../") ? relative : `./${relative}`;
}

function printImports(module: TsModule, names: ReadonlyMap<TsModule, ModuleNames>): string {
  const own = names.get(module)!;
  const bySource = new Map<string, { text: string; isValue: boolean }[]>();
  for (const [binding, isValue] of own.imports) {
    const home = binding.home!;
    const exported = typeof home === "string" ? binding.name : names.get(home)!.of(binding);
    const source = specifier(module, home);
    if (!bySource.has(source)) bySource.set(source, []);
    bySource
      .get(source)!
      .push({ text: exported === own.of(binding) ? exported : `${exported} as ${own.of(binding)}`, isValue });
  }
  const rank = (source: string): string => (source.startsWith(".") ? `1${source}` : `0${source}`);
  const lines = [...bySource]
    .sort(([a], [b]) => (rank(a) < rank(b) ? -1 : 1))
    .map(([source, items]) => {
      const onlyTypes = items.every(({ isValue }) => !isValue);
      const list = items.sort((a, b) => (a.text.toLowerCase() < b.text.toLowerCase() ? -1 : 1));
      const text = list.map((item) => (item.isValue || onlyTypes ? item.text : `type ${item.text}`)).join(", ");
      return `import ${onlyTypes ? "type " : ""}{ ${text} } from ${quoteString(source)};\n`;
    });
  const effects = module.effects.map((effect) => `import ${quoteString(specifier(module, effect))};\n`);
  return [...effects, ...lines].join("");
}

// Formatting moves text about but keeps its letters, apart from the exponents of numbers.
const lettersIn = (text: string): number => text.replace(/[^a-df-zA-DF-Z]+/g, "").length;

/** Finds each marked statement in the formatted text by the number of letters before it. */
function locate(pieces: readonly string[], places: readonly Place[], formatted: string): OutputModule["lines"] {
  const lines: OutputModule["lines"][number][] = [];
  const lettersPerLine = formatted.split("\n").map(lettersIn);
  let [before, line, throughLine] = [0, 1, lettersPerLine[0]!];
  for (let at = 1; at < pieces.length; at += 2) {
    before += lettersIn(pieces[at - 1]!);
    while (throughLine <= before && line < lettersPerLine.length) throughLine += lettersPerLine[line++]!;
    const place = places[Number(pieces[at])]!;
    if (lines.at(-1)?.line !== line && !place.file.bundled)
      lines.push({ line, file: place.file, legacyLine: place.line });
  }
  return lines;
}

/** The formatter breaks a short clause before a long template, as the only place it can; that reads worse. */
const joinClauses = (code: string): string =>
  code
    .replace(/^(.*\bawait .*\.(?:line|for|at)\()\n +([\w."]+),\n *(?=\)[.`])/gm, "$1$2")
    .replace(/^( *for await .*\))\n +(?=\.rows(UntilError)?`)/gm, "$1");

function indentTemplates(code: string): string {
  let indent = "";
  const lines = code.split("\n").map((line) => {
    if (line.startsWith(INDENT_MARK)) return line.length > 1 ? indent + line.slice(1) : "";
    indent = /^ */.exec(line)![0];
    return line;
  });
  return lines.join("\n");
}

async function printModule(
  module: TsModule,
  names: ReadonlyMap<TsModule, ModuleNames>,
  exported: ReadonlySet<Binding>,
): Promise<OutputModule> {
  const printer = new StatementPrinter(names.get(module)!, exported);
  const imports = printImports(module, names);
  const [first] = module.body;
  const heading = first?.kind === "nothing" ? 1 : 0;
  const isModule =
    imports !== "" || module.body.some((statement) => "binding" in statement && exported.has(statement.binding));
  const marked =
    printer.statements(module.body.slice(0, heading)) +
    `${imports}\n` +
    printer.statements(module.body.slice(heading)) +
    (isModule ? "" : "\nexport {};\n");
  const pieces = marked.split(PLACE_MARK);
  const { code: formatted, errors } = await format(
    "module.ts",
    pieces.filter((_, at) => at % 2 === 0).join(""),
    FORMAT,
  );
  if (errors.length > 0)
    throw new Error(`${module.path} came out as invalid TypeScript: ${errors[0]!.codeframe ?? errors[0]!.message}`);
  const code = joinClauses(formatted);
  return {
    path: module.path,
    origin: module.origin,
    text: indentTemplates(code),
    lines: locate(pieces, printer.places, code),
  };
}

export async function printModules(modules: readonly TsModule[]): Promise<OutputModule[]> {
  const names = new Map(modules.map((module) => [module, new ModuleNames(module)]));
  const exported = new Set(modules.flatMap((module) => [...module.exports, ...names.get(module)!.imports.keys()]));
  // One that only its own methods name would look unused.
  for (const part of modules.flatMap(({ body }) => body)) if (part.kind === "class") exported.add(part.binding);
  const printed: OutputModule[] = [];
  let next = 0;
  async function work(): Promise<void> {
    for (let at = next++; at < modules.length; at = next++)
      printed[at] = await printModule(modules[at]!, names, exported);
  }
  await Promise.all(Array.from({ length: FORMATTING_AT_ONCE }, work));
  return printed;
}
