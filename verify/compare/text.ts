import { isUtf8 } from "node:buffer";
import { structuredPatch } from "diff";
import type { Masking } from "./masks.ts";

export interface Sides<T> {
  readonly original: T;
  readonly migrated: T;
}

const MOST_LINES = 60;
const MOST_COLUMNS = 400;
const MOST_EDITS = 2000;

export function firstLines(lines: readonly string[]): string {
  const shown = lines.slice(0, MOST_LINES).map((line) => line.slice(0, MOST_COLUMNS) + (line[MOST_COLUMNS] ? "…" : ""));
  return [...shown, ...(lines.length > MOST_LINES ? [`… and ${lines.length - MOST_LINES} more lines`] : [])].join("\n");
}

/** Spells out what a terminal would hide or act on. */
const visible = (line: string): string =>
  line.replace(/[^\P{Cc}\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);

function diffOf(original: string, migrated: string, firstLine: number): string {
  const patch = structuredPatch("", "", original, migrated, "", "", { context: 2, maxEditLength: MOST_EDITS });
  const lineOf = (text: string): string => text.split("\n", firstLine)[firstLine - 1] ?? "";
  const lines = patch?.hunks.flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ]) ?? [
    `@@ -${firstLine} +${firstLine} @@ (too many changes to list)`,
    `-${lineOf(original)}`,
    `+${lineOf(migrated)}`,
  ];
  return firstLines(["--- original", "+++ migrated", ...lines].map(visible));
}

function hexAround(text: string, at: number): string {
  const bytes = Buffer.from(text.slice(at, at + 16), "latin1");
  return `${bytes.toString("hex").replace(/..(?!$)/g, "$& ") || "(the end)"} (${text.length} bytes in all)`;
}

/** Compares bytes exactly, apart from what is masked. Undefined where they are the same. */
export function compareBytes(
  bytes: Sides<Buffer>,
  masks: Sides<Masking>,
): { where: string; detail: string } | undefined {
  const binary = bytes.original.includes(0) || bytes.migrated.includes(0);
  const encoding = !binary && isUtf8(bytes.original) && isUtf8(bytes.migrated) ? "utf8" : "latin1";
  const original = masks.original(bytes.original.toString(encoding));
  const migrated = masks.migrated(bytes.migrated.toString(encoding));
  if (original === migrated) return undefined;
  let at = 0;
  while (original[at] === migrated[at]) at++;
  if (binary)
    return {
      where: `from byte ${at}`,
      detail: `original: ${hexAround(original, at)}\nmigrated: ${hexAround(migrated, at)}`,
    };
  const line = original.slice(0, at).split("\n").length;
  return { where: `from line ${line}`, detail: diffOf(original, migrated, line) };
}
