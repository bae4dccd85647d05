import { counted, figure } from "../../reports/wording.ts";
import type { FileCoverage } from "../coverage.ts";
import type { Verdict } from "../verifier.ts";
import { passed, type Results } from "./results.ts";

const indented = (text: string, by: string): string => text.replace(/^/gm, by);

export function differencesText({ differences, stderr }: Verdict): string {
  const parts = differences.map(({ message, detail }) => (detail ? `${message}\n${indented(detail, "  ")}` : message));
  return [...parts, ...(stderr ? [`the migration's stderr ends:\n${indented(stderr, "  ")}`] : [])].join("\n");
}

export function verdictText(verdict: Verdict): string {
  const { scenario, program, against, exit, compared } = verdict;
  const title = `${scenario} (${program}), against ${against}`;
  if (!passed(verdict)) return `DIFFERS  ${title}\n${indented(differencesText(verdict), "  ")}\n`;
  const extent = [
    counted(compared.files, "file"),
    counted(compared.tables, "table"),
    counted(compared.sequences, "sequence"),
  ];
  return `same     ${title}: stdout, exit ${exit}, ${extent.join(", ")}\n`;
}

function ranges(lines: readonly number[]): string {
  const all = new Set(lines);
  const starts = lines.filter((line) => !all.has(line - 1));
  const ends = lines.filter((line) => !all.has(line + 1));
  return starts.map((start, index) => (start === ends[index] ? start : `${start}-${ends[index]}`)).join(", ");
}

function fileCoverageText({ path, lines, sqlStatements, unreachedLines, unreachedSql }: FileCoverage): string {
  const sql =
    sqlStatements > 0 ? `, ${sqlStatements - unreachedSql.length} of ${counted(sqlStatements, "SQL statement")}` : "";
  return [
    `${path}: reached ${figure(lines - unreachedLines.length)} of ${counted(lines, "line")}${sql}\n`,
    unreachedLines.length > 0 ? `  lines not reached: ${ranges(unreachedLines)}\n` : "",
    ...unreachedSql.map(({ line, text }) => `  ${path}:${line}: SQL not reached${text && `: ${text}`}\n`),
  ].join("");
}

/** What follows the verdicts. */
export function summaryText({ verdicts, coverage }: Results): string {
  const same = verdicts.filter(passed).length;
  const measured = coverage ? `\n${coverage.map(fileCoverageText).join("")}` : "";
  return `${measured}\n${counted(verdicts.length, "scenario")}: ${same} the same, ${verdicts.length - same} different\n`;
}
