import fs from "node:fs";
import { withoutCause } from "../transpiler/explain/faults.ts";
import { causeOf, UserError } from "../transpiler/user-error.ts";
import { type FailOn, needsPerson, reaches } from "./gate.ts";
import { compareText, groupBy } from "./grouping.ts";
import type { FindingEntry } from "./model.ts";

/** A known finding. It has no line number, so it is still known when lines move. */
interface Known {
  readonly file: string;
  readonly rule: string;
  readonly status: string;
  readonly message: string;
  readonly source: string;
}

export type Baseline = readonly Known[];

const FIELDS = ["file", "rule", "status", "message", "source"] as const;

export function knownOf({ file, rule, status, message, source }: FindingEntry): Known {
  return {
    file,
    rule,
    status,
    message: withoutCause(message),
    source: source
      .replace(/\/\*[^]*?\*\/|\s\/\/ .*/g, " ")
      .replace(/\s+/g, " ")
      .trim(),
  };
}

export function baselineOf(findings: readonly FindingEntry[], failOn: FailOn): Baseline {
  return findings
    .filter((finding) => finding.accepted === undefined && (needsPerson(finding) || reaches(finding, failOn)))
    .map(knownOf);
}

/** One finding a line, in an order that moving code does not change, so that it diffs and merges well. */
export function baselineText(baseline: Baseline): string {
  const lines = baseline.map((known) => `\n    ${JSON.stringify(known)}`).sort(compareText);
  return `{\n  "version": 1,\n  "findings": [${lines.join(",")}\n  ]\n}\n`;
}

export function readBaseline(file: string): Baseline {
  const wrong = (cause: string, remedy = "Restore it from version control, or write it anew with --update-baseline.") =>
    new UserError(`Cannot use the baseline ${file}: ${cause}. ${remedy}`);
  let text: string;
  try {
    text = fs.readFileSync(file, "utf8").replace(/^\ufeff/, "");
  } catch (error) {
    throw wrong(causeOf(error), "Make it with --update-baseline.");
  }
  let stored: { version?: unknown; findings?: unknown } | null;
  try {
    stored = JSON.parse(text) as typeof stored;
  } catch {
    throw wrong(/^<{7}/m.test(text) ? "it holds a merge conflict" : "it is not valid JSON");
  }
  if (typeof stored?.version === "number" && stored.version > 1)
    throw wrong(`it has version ${stored.version}, from a newer ecpg2ts`, "Upgrade to work with it.");
  if (stored?.version !== 1 || !Array.isArray(stored.findings)) throw wrong("it lacks its version or its findings");
  for (const [index, entry] of (stored.findings as (Record<string, unknown> | null)[]).entries()) {
    const missing = FIELDS.find((field) => typeof entry?.[field] !== "string");
    if (missing) throw wrong(`finding ${index + 1} has no "${missing}"`);
  }
  return stored.findings as Baseline;
}

export interface Compared {
  readonly findings: FindingEntry[];
  /** How many of the baseline's findings no longer occur. */
  readonly gone: number;
}

/** Marks the findings that the baseline has. Each of its entries stands for one finding. */
export function compareWith(
  baseline: Baseline,
  findings: readonly FindingEntry[],
  files: ReadonlySet<string>,
): Compared {
  const unused = new Set(baseline);
  const matched = new Set<FindingEntry>();
  const rules = new Set(baseline.map(({ rule }) => rule));
  const candidates = findings.filter(({ rule, accepted }) => rules.has(rule) && accepted === undefined);

  function match(fields: readonly (keyof Known)[], entries: Iterable<Known>, among: readonly FindingEntry[]): void {
    const keyOf = (known: Known): string =>
      [known.rule, known.status, ...fields.map((field) => known[field])].join("\n");
    const waiting = groupBy(entries, keyOf);
    for (const finding of waiting.size > 0 ? among : []) {
      const entry = matched.has(finding) ? undefined : waiting.get(keyOf(knownOf(finding)))?.pop();
      if (entry && unused.delete(entry)) matched.add(finding);
    }
  }

  match(["file", "source", "message"], unused, candidates);
  // A message may name a line, or be worded anew by a later version.
  match(["file", "source"], unused, candidates);
  // A finding about a whole file stands at its start, whatever text is there.
  match(
    ["file", "message"],
    unused,
    candidates.filter(({ line, column }) => line === 1 && column === 1),
  );
  // The file was renamed.
  match(
    ["source", "message"],
    [...unused].filter(({ file }) => !files.has(file)),
    candidates,
  );
  return {
    findings: findings.map((finding) => (matched.has(finding) ? { ...finding, baselined: true } : finding)),
    gone: unused.size,
  };
}
