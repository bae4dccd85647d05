import { packageVersion } from "../transpiler/installation.ts";
import type { Migration } from "../transpiler/translation.ts";
import { type Baseline, baselineOf, compareWith } from "./baseline.ts";
import { effortModel, type Rates, withEffort } from "./effort.ts";
import { findingEntries } from "./findings.ts";
import { type FailOn, fails } from "./gate.ts";
import { listingOf, type ShownFile } from "./listing.ts";
import type { CompatibilityReport } from "./model.ts";
import { maskFor } from "./passwords/mask.ts";
import type { SchemaCheck } from "./schema-check/check.ts";
import { filesOfPrograms, tally } from "./totals.ts";

export interface AssessOptions {
  readonly failOn: FailOn;
  /** "current" takes today's findings as the baseline. */
  readonly baseline?: Baseline | "current" | undefined;
  readonly rates?: Rates | undefined;
  readonly schemaCheck?: SchemaCheck | undefined;
}

/** All that the formats are made from. None of its text holds a password. */
export interface Assessment {
  readonly report: CompatibilityReport;
  readonly listing: ReadonlyMap<string, ShownFile>;
  readonly filesOfPrograms: ReadonlyMap<string, readonly string[]>;
  readonly failOn: FailOn;
  /** How many findings fail the run. */
  readonly failing: number;
  readonly baseline: Baseline;
  /** How many of the baseline's findings no longer occur. */
  readonly gone: number;
}

export function assess(migration: Migration, options: AssessOptions): Assessment {
  const { failOn, schemaCheck } = options;
  const found = [...migration.findings, ...(schemaCheck?.findings ?? [])];
  // A finding may also stand in a makefile.
  const files = [
    ...new Map([...found.map(({ place }) => place.file), ...migration.files].map((file) => [file.path, file])).values(),
  ];
  const mask = maskFor(files.map(({ text }) => text));
  const listing = listingOf(files, migration, mask);
  const effort = effortModel(options.rates);
  const entries = withEffort(findingEntries(found, listing, mask), effort.rates);
  const baseline = options.baseline === "current" ? baselineOf(entries, failOn) : (options.baseline ?? []);
  const { findings, gone } = compareWith(baseline, entries, new Set(listing.keys()));
  const { summary, ...lists } = tally(findings, migration, listing);
  const report: CompatibilityReport = {
    version: 1,
    tool: { name: "ecpg2ts", version: packageVersion() },
    summary,
    effort,
    ...(schemaCheck && { schemaCheck: { checked: schemaCheck.checked, skipped: schemaCheck.skipped } }),
    ...lists,
    findings,
  };
  const failing = findings.filter((finding) => fails(finding, failOn)).length;
  return { report, listing, filesOfPrograms: filesOfPrograms(migration), failOn, failing, baseline, gone };
}
