import path from "node:path";
import { createTwoFilesPatch } from "diff";
import { hasFailed, reportFiles, summaryOf } from "../reports/minimal.ts";
import { migrateTree } from "../transpiler/migrate.ts";
import { projectFiles } from "../transpiler/project/scaffold.ts";
import { finishInterrupted, isInterrupted } from "../transpiler/project/transaction.ts";
import { type Change, checkOutputFolder, planUpdate } from "../transpiler/project/update.ts";
import { UserError } from "../transpiler/user-error.ts";
import { notice } from "./command.ts";
import type { SourceFlags } from "./source-flags.ts";
import { resolveSources } from "./sources.ts";

export interface MigrateRequest {
  readonly out: string;
  readonly dryRun: boolean;
  readonly failOn: "unsupported" | "differs" | "never";
}

const isBulk = (name: string): boolean => /^(runtime\/|\.ecpg2ts\/|report\.\w+$)/.test(name);

function printDiff(changes: readonly Change[]): void {
  const changed = changes.filter(({ before, after }) => before !== after);
  for (const { path: name, before, after } of changed.filter((change) => !isBulk(change.path))) {
    const [from, to] = [
      before === undefined ? "/dev/null" : `a/${name}`,
      after === undefined ? "/dev/null" : `b/${name}`,
    ];
    process.stdout.write(createTwoFilesPatch(from, to, before ?? "", after ?? ""));
  }
  const unshown = changed.filter((change) => isBulk(change.path)).length;
  notice(
    `dry run: ${changed.length} files would change${unshown > 0 ? ` (${unshown} of the runtime and reports, not shown)` : ""}`,
  );
}

function tellOfEdits(out: string, changes: readonly Change[]): void {
  for (const { path: name, kind, conflicts = [] } of changes) {
    const file = path.join(out, name);
    if (kind === "merged") notice(`${file}: merged your edits with the new translation`);
    if (kind === "kept") notice(`${file}: kept your edits`);
    if (kind === "orphaned") notice(`${file}: its source is gone, but it holds your edits and so stays`);
    for (const line of conflicts) {
      notice(`${file}:${line}: conflict between your edit and the new translation; choose between the markers`);
    }
  }
}

export async function migrate(flags: SourceFlags, { out, dryRun, failOn }: MigrateRequest): Promise<number> {
  const { options, config } = resolveSources(flags);
  checkOutputFolder(out, options.paths);
  if (!dryRun) finishInterrupted(out);
  else if (isInterrupted(out))
    throw new UserError(`The last migration into ${out} was interrupted. Migrate again first.`, 1);
  const migration = await migrateTree(options);
  const reports = reportFiles(migration).map((file) => ({ ...file, disposable: true }));
  const update = planUpdate(out, [...projectFiles(migration), ...reports], {
    programs: migration.programs.map(({ name, entry }) => ({ name, entry })),
    config: config.file && path.relative(out, config.file).split(path.sep).join("/"),
  });
  if (dryRun) printDiff(update.changes);
  else {
    update.apply();
    process.stdout.write(summaryOf(migration));
    notice(`wrote ${out}; the full report is ${path.join(out, "report.html")}`);
  }
  tellOfEdits(out, update.changes);
  return hasFailed(migration, failOn) || update.changes.some(({ kind }) => kind === "conflict") ? 1 : 0;
}
