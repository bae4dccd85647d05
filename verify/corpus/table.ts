import type { Rule } from "../../rules/rule.ts";
import type { Entry } from "./entries.ts";

const cell = (text: string): string => text.replace(/[|*<]/g, "\\$&");

function evidence(rule: Rule, entries: readonly Entry[]): string {
  const small = entries.filter(({ name }) => !name.startsWith("apps/"));
  const candidates = [...small, ...entries];
  const word = rule.id.split("/")[1]!;
  const recorded = candidates.filter(({ derivedFrom }) => !derivedFrom);
  const best = recorded.length > 0 ? recorded : candidates;
  const entry = best.find(({ name }) => name.includes(word)) ?? best[0];
  if (!entry) return "Not verified |";
  const how = entry.unsupported.includes(rule.id)
    ? "Reported, and the rest of the program runs"
    : entry.derivedFrom
      ? "Run against results derived from the manual, not from Oracle"
      : "Run against a recording of the real toolchain";
  return `${how} | [${entry.name}](../corpus/${entry.name})`;
}

/** docs/verified.md. `entriesOf` gives the passing entries in which a rule has a finding. */
export function verificationPage(rules: readonly Rule[], entriesOf: (rule: Rule) => readonly Entry[]): string {
  const rows = rules.map(
    (rule) => `| ${cell(rule.title)} | \`${rule.id}\` | ${rule.status} | ${evidence(rule, entriesOf(rule))} |\n`,
  );
  return `# How each construct was verified

Each rule, with one entry of the [corpus](corpus.md) in which it has a finding and which passes. \`UPDATE=1 npm run corpus\` generates this page.

| Construct | Rule | Status | How it was verified | Entry |
|---|---|---|---|---|
${rows.join("")}`;
}
