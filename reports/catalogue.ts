import type { Rule } from "../rules/rule.ts";
import { compareText, groupBy } from "./grouping.ts";
import { MEANINGS } from "./wording.ts";

const BASES: Readonly<Record<Rule["basis"], string>> = {
  tested: "tested by running",
  documented: "from Oracle's manual, not run on Oracle",
  assumed: "assumed, neither run nor found in a manual",
};

const LINE_WIDTH = 100;

const sorted = (rules: readonly Rule[]): Rule[] => rules.toSorted((a, b) => compareText(a.id, b.id));

const wrapped = (text: string): string =>
  text.replace(new RegExp(`(?=.{${LINE_WIDTH + 1}})(.{1,${LINE_WIDTH}}) `, "g"), "$1\n");

function filesOf({ example }: Rule): [name: string, text: string][] {
  const files = Object.entries({ ...example.files, ...(example.schema && { "schema.sql": example.schema }) });
  // An example of too deep a nesting or of a binary file is no good to read in full.
  const legible = (text: string): string =>
    text
      .trimEnd()
      .replace(/[^\P{Cc}\n\t]|\p{Cs}/gu, (mark) => `\\x${(mark.charCodeAt(0) & 0xff).toString(16).padStart(2, "0")}`)
      .replace(/^(.{200}).+/gm, "$1…")
      .replace(/^((?:.*\n){40})[^]+/, "$1…");
  return files.map(([name, text]) => [name, legible(text)]);
}

export function ruleList(rules: readonly Rule[]): string {
  const width = Math.max(...rules.map(({ id }) => id.length));
  return sorted(rules)
    .map(({ id, status, title }) => `${id.padEnd(width)}  ${status.padEnd(11)}  ${title}\n`)
    .join("");
}

export function explanationOf(rule: Rule): string {
  const blocks = [
    `${rule.id}: ${rule.title}`,
    `Status: ${rule.status}. ${rule.failsFile ? "Its file counts as failed." : MEANINGS[rule.status]}\nBasis: ${BASES[rule.basis]}.`,
    wrapped(rule.explanation),
    wrapped(`Remedy: ${rule.remedy ?? "None is needed."}`),
    ...filesOf(rule).map(([name, text]) => `Example, ${name}:\n${text.replace(/^(?=.)/gm, "    ")}`),
  ];
  return `${blocks.join("\n\n")}\n`;
}

/** Outside code spans, these would be markup. */
const prose = (text: string): string =>
  text.replace(/`[^`]*`|[*<|]/g, (part) => (part.length > 1 ? part : `\\${part}`));

function section(rule: Rule): string[] {
  const language = (name: string): string => (name.endsWith(".sql") ? "sql" : /\.(h|p?g?c|ec)$/.test(name) ? "c" : "");
  return [
    `### ${rule.id}`,
    `**${prose(rule.title)}.** \`${rule.status}\`${rule.failsFile ? ", and its file fails" : ""}; ${BASES[rule.basis]}.`,
    prose(rule.explanation),
    ...(rule.remedy ? [`Remedy: ${prose(rule.remedy)}`] : []),
    ...filesOf(rule).map(([name, text]) => `\`${name}\`\n\`\`\`${language(name)}\n${text}\n\`\`\``),
  ];
}

/** The text of docs/rules.md. */
export function catalogue(rules: readonly Rule[]): string {
  const groups = [...groupBy(sorted(rules), ({ id }) => id.split("/")[0]!)];
  const row = ({ id, status, title }: Rule): string =>
    `| [${id}](#${id.replace("/", "")}) | ${status} | ${prose(title)} |`;
  const blocks = [
    "# Rules",
    "`npm run docs:rules` writes this page from `rules/`, and `ecpg2ts explain RULE` prints one entry. The tests run every example. " +
      "A finding has its rule's [status](reports.md#statuses) unless its own case is better or worse.",
    ["| Rule | Status | Construct |", "|---|---|---|", ...sorted(rules).map(row)].join("\n"),
    ...groups.flatMap(([group, own]) => [`## ${group}`, ...own.flatMap(section)]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
