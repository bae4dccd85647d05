import type { Finding } from "../rules/rule.ts";
import type { Migration } from "../transpiler/translation.ts";

const STATUSES = ["exact", "emulated", "differs", "unsupported", "note"] as const;
const MOST_LISTED = 20;

const lineOf = ({ place, rule, status, message }: Finding): string =>
  `${place.file.path}:${place.line}:${place.column}: ${status}: ${message} [${rule.id}]`;

export function hasFailed({ findings }: Migration, failOn: "unsupported" | "differs" | "never"): boolean {
  const failing: readonly string[] = failOn === "never" ? [] : ["unsupported", failOn];
  return findings.some(({ rule, status }) => rule.failsFile || failing.includes(status));
}

export function summaryOf({ files, programs, findings }: Migration): string {
  const counts = STATUSES.map(
    (status) => `${findings.filter((finding) => finding.status === status).length} ${status}`,
  );
  const unsupported = findings.filter(({ status }) => status === "unsupported").slice(0, MOST_LISTED);
  return [
    ...unsupported.map(lineOf),
    `${files.length} files, ${programs.length} programs: ${counts.join(", ")}\n`,
  ].join("\n");
}

export function reportFiles(migration: Migration): { path: string; text: string }[] {
  const unsupported = migration.findings.filter(({ status }) => status === "unsupported");
  const statusOf = (path: string): string => {
    const own = unsupported.filter(({ place }) => place.file.path === path);
    return own.some(({ rule }) => rule.failsFile) ? "failed" : own.length > 0 ? "partial" : "migrated";
  };
  const report = {
    version: 1,
    programs: migration.programs,
    files: migration.files.map(({ path }) => ({ path, status: statusOf(path) })),
    findings: migration.findings.map(({ rule, status, place: { file, line, column }, message }) => {
      return { rule: rule.id, status, file: file.path, line, column, message };
    }),
  };
  const text = `${summaryOf(migration)}\n${migration.findings.map(lineOf).join("\n")}`;
  const escaped = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return [
    { path: "report.json", text: `${JSON.stringify(report, undefined, 2)}\n` },
    {
      path: "report.html",
      text: `<!doctype html><meta charset="utf-8"><title>Migration report</title><pre>${escaped}</pre>\n`,
    },
  ];
}
