import type { Behaviour, Difference } from "../behaviour.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { type Masking, maskingFor } from "./masks.ts";
import { compareTable } from "./rows.ts";
import { compareBytes, type Sides } from "./text.ts";

type Leeway = Pick<Scenario, "masks" | "ignore" | "ignoreFiles">;

const ending = (exit: number | string): string => (typeof exit === "number" ? `exit code ${exit}` : `signal ${exit}`);

function matcher(patterns: readonly string[]): (name: string) => boolean {
  const sources = patterns.map((pattern) => pattern.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*"));
  const expression = new RegExp(`^(?:${sources.join("|")})$`);
  return (name) => expression.test(name);
}

function compareFiles(runs: Sides<Behaviour>, masks: Sides<Masking>, ignored: (name: string) => boolean): Difference[] {
  const byMaskedName = (side: keyof Sides<unknown>): Map<string, Buffer | null> => {
    const files = new Map<string, Buffer | null>();
    for (const [name, content] of runs[side].files) {
      let masked = masks[side](name);
      // Two names that mask alike must both be compared.
      while (files.has(masked)) masked += "'";
      if (!ignored(name)) files.set(masked, content);
    }
    return files;
  };
  const files = { original: byMaskedName("original"), migrated: byMaskedName("migrated") };
  const fate = (content: Buffer | null | undefined): string =>
    content ? "wrote it" : content === null ? "removed it" : "did not";
  return [...new Set([...files.original.keys(), ...files.migrated.keys()])].flatMap((name): Difference[] => {
    const [original, migrated] = [files.original.get(name), files.migrated.get(name)];
    if (original === migrated) return [];
    if (!original || !migrated) {
      const [first, second] = [`the original ${fate(original)}`, `the migration ${fate(migrated)}`];
      const how = original === undefined ? `${second}, and ${first}` : `${first}, and ${second}`;
      return [{ kind: "file", name, message: `file ${name}: ${how}` }];
    }
    const found = compareBytes({ original, migrated }, masks);
    return found ? [{ kind: "file", name, message: `file ${name} differs ${found.where}`, detail: found.detail }] : [];
  });
}

/** Pairs tables or sequences by name. Oracle's upper-case names find PostgreSQL's lower-case ones. */
function compareNamed<T>(
  kind: "table" | "sequence",
  { original, migrated }: Sides<ReadonlyMap<string, T>>,
  { whole, ignored }: { whole: boolean; ignored(name: string): boolean },
  compare: (name: string, pair: Sides<T>) => Difference[],
): Difference[] {
  const wanted = new Map(
    [...original].map(([name, item]) => [whole || migrated.has(name) ? name : name.toLowerCase(), item]),
  );
  const names = [...new Set([...wanted.keys(), ...(whole ? migrated.keys() : [])])].filter((name) => !ignored(name));
  return names.flatMap((name) => {
    if (wanted.has(name) && migrated.has(name))
      return compare(name, { original: wanted.get(name)!, migrated: migrated.get(name)! });
    return [
      { kind, name, message: `${kind} ${name} exists only after the ${wanted.has(name) ? "original" : "migration"}` },
    ];
  });
}

function compareDatabases(
  { original, migrated }: Sides<Behaviour>,
  masks: Sides<Masking>,
  leeway: Leeway,
): Difference[] {
  const scope = { whole: original.wholeDatabase, ignored: matcher(leeway.ignore) };
  const tables = compareNamed("table", { original: original.tables, migrated: migrated.tables }, scope, (name, pair) =>
    compareTable(name, pair, {
      masks,
      supplied: !scope.whole,
      ignores: (column) => scope.ignored(`${name}.${column}`),
    }),
  );
  const lastValues = { original: original.sequences, migrated: migrated.sequences };
  const sequences = compareNamed("sequence", lastValues, scope, (name, pair) => {
    const message = `sequence ${name} last gave ${pair.migrated ?? "nothing"}, not ${pair.original ?? "nothing"}`;
    return pair.original === pair.migrated ? [] : [{ kind: "sequence", name, message }];
  });
  const rows = { original: Buffer.from(original.check ?? ""), migrated: Buffer.from(migrated.check ?? "") };
  const check = compareBytes(rows, masks);
  const checks: Difference[] = check
    ? [{ kind: "check", message: `the rows of check.sql differ ${check.where}`, detail: check.detail }]
    : [];
  return [...tables, ...sequences, ...checks];
}

export function compareRuns(runs: Sides<Behaviour>, leeway: Leeway): Difference[] {
  const { original, migrated } = runs;
  const masks = { original: maskingFor(leeway.masks, original.pid), migrated: maskingFor(leeway.masks, migrated.pid) };
  const differences: Difference[] = [];
  if (original.exit !== migrated.exit)
    differences.push({
      kind: "exit",
      message: `${ending(migrated.exit)}, where the original has ${ending(original.exit)}`,
    });
  const stdout = compareBytes({ original: original.stdout, migrated: migrated.stdout }, masks);
  if (stdout) differences.push({ kind: "stdout", message: `stdout differs ${stdout.where}`, detail: stdout.detail });
  return [
    ...differences,
    ...compareFiles(runs, masks, matcher(leeway.ignoreFiles)),
    ...compareDatabases(runs, masks, leeway),
  ];
}
