import type { Finding } from "../../rules/rule.ts";
import type { Kind, Sources } from "./kinds.ts";
import type { Outputs, Workbench } from "./workbench.ts";

// A program that differs is built again with these, so a fault of the generator cannot pass for one of the migration.
const SANITISER = ["-fsanitize=undefined,float-cast-overflow", "-fsanitize-undefined-trap-on-error"];

export interface Comparison {
  readonly problems: readonly string[];
  readonly findings: readonly Finding[];
}

const hasEnded = (output: string): boolean => /exit -?\d+$/.test(output);

function firstDifference(wanted: string, got: string): string {
  const [wantedLines, gotLines] = [wanted.split("\n"), got.split("\n")];
  const at = wantedLines.findIndex((line, i) => line !== gotLines[i]);
  const ending = hasEnded(got) ? "" : `; ${got.slice(got.lastIndexOf("stopped with"))}`;
  return `line ${at + 1} should be "${wantedLines[at]}" and is "${gotLines[at]}"${ending}`;
}

export const differing = (wanted: Outputs, got: Outputs): string[] =>
  [...got.keys()].filter((file) => got.get(file) !== wanted.get(file) || !hasEnded(got.get(file)!));

/** Migrates a batch, type-checks it, and compares what each program prints with its reference. */
export async function compareBatch(
  workbench: Workbench,
  kind: Kind,
  sources: Sources,
  lift: boolean,
): Promise<Comparison> {
  const wanted = await workbench.runReference(sources, kind);
  const migration = await workbench.translate(sources, lift, kind.encoding);
  const got = await workbench.runMigrated([...sources.keys()], migration.modules);
  const problems = migration.findings
    .filter(({ status }) => status === "unsupported")
    .map(({ place, message }) => `${place.file.path}:${place.line}: ${message}`);
  problems.push(...(await workbench.typeErrors()));
  for (const file of differing(wanted, got)) {
    const alone = new Map([[file, sources.get(file)!]]);
    const checked = file.endsWith(".pc") ? wanted : await workbench.runNative(alone, { flags: SANITISER });
    const isSound = hasEnded(checked.get(file)!);
    problems.push(
      `${file}: ${isSound ? firstDifference(wanted.get(file)!, got.get(file)!) : `the reference fails: ${checked.get(file)!.slice(-300)}`}`,
    );
  }
  return { problems, findings: migration.findings };
}

/** The share of the `char` arrays, or of the structs, that were lifted. The comparison says little unless many are. */
export function liftedShare(
  findings: readonly Pick<Finding, "rule" | "status">[],
  rule: "c/text-buffer" | "c/record",
): number {
  const own = findings.filter((finding) => finding.rule.id === rule);
  return own.filter(({ status }) => status === "exact").length / own.length;
}
