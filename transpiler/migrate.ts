import type { Catalog } from "../oracle/index.ts";
import type { SourceFile } from "../rules/place.ts";
import type { Finding, Report } from "../rules/rule.ts";
import type { ReadUnit } from "./explain/missing-names.ts";
import { Preprocessor } from "./front/preprocess/preprocess.ts";
import type { ReadOptions } from "./front/read/options.ts";
import { readTree } from "./front/read/read.ts";
import type { Assumptions } from "./source/assumptions.ts";
import type { BuildSettings } from "./source/settings.ts";
import type { Preprocessed } from "./source/token.ts";
import type { Migration } from "./translation.ts";
import { separateVariants } from "./variants.ts";

export interface MigrateOptions extends ReadOptions {
  /** What the user's schema defines. */
  readonly catalog?: Catalog | undefined;
  /** The stubs that the user has filled in. */
  readonly writtenStubs?: ReadonlySet<string> | undefined;
  /** False keeps every value in its exact form, as bytes. */
  readonly lift?: boolean | undefined;
  readonly assumptions?: Assumptions | undefined;
  /** Called with a line that says what is being done, and with "" at the end. */
  readonly onProgress?: ((step: string) => void) | undefined;
}

const PLAIN_BUILD: BuildSettings = { dialect: "ecpg", includeFolders: [], defines: [], precompiler: new Map() };

const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
const byPlace = ({ place: a }: Finding, { place: b }: Finding): number =>
  compareText(a.file.path, b.file.path) || a.line - b.line || a.column - b.column;

/** A header's findings come once for each unit that includes it, and are kept once. */
function findingCollector(): { report: Report; findings: Map<string, Finding> } {
  const findings = new Map<string, Finding>();
  const report: Report = (rule, { file: read, line, column }, message, details) => {
    const file = read.variantOf ?? read;
    const key = `${rule.id}\n${file.path}\n${line}:${column}\n${details?.status}\n${message}`;
    if (findings.has(key)) return;
    findings.set(key, {
      ...details,
      rule,
      status: details?.status ?? rule.status,
      place: { file, line, column },
      message,
    });
  };
  return { report, findings };
}

/** Translates a legacy tree in memory. It reads files and writes none. */
export async function migrateTree(options: MigrateOptions): Promise<Migration> {
  const { report, findings } = findingCollector();
  const tree = readTree(options, report);
  const files = new Set<SourceFile>([...tree.failed, ...tree.units.map(({ file }) => file)]);
  const { units, programHints } = separateVariants(tree, new Preprocessor(tree.headers, report));
  const includes = new Map<string, string[]>();
  const readUnits = new Map<string, Omit<ReadUnit, "isProgram">>();

  let preprocessor: Preprocessor | undefined;
  const readers = units.map(({ file, settings }, done) => (): Preprocessed => {
    options.onProgress?.(`[${done + 1}/${units.length}] reading ${file.path}`);
    const unit = (preprocessor ??= new Preprocessor(tree.headers, report)).run(file, settings);
    for (const read of unit.files) files.add(read.variantOf ?? read);
    const paths = [...new Set([file, ...unit.files].map((read) => (read.variantOf ?? read).path))];
    const lacksHeaders = unit.missingHeaders.length > 0;
    includes.set(file.path, paths);
    readUnits.set(file.path, { file, settings, files: paths, leftOut: unit.leftOut, lacksHeaders });
    if (done + 1 < units.length) return unit;
    // Its lexed headers would stay in memory.
    preprocessor = undefined;
    return unit;
  });

  const systemHeaders = (): Preprocessed =>
    new Preprocessor(tree.headers, report).run(tree.headers.everySystemHeader(), PLAIN_BUILD);
  const input = {
    units: readers,
    systemHeaders,
    programHints,
    libraries: tree.libraries,
    writtenStubs: options.writtenStubs,
    lift: options.lift ?? !process.env["ECPG2TS_NO_LIFT"],
    assumptions: options.assumptions ?? {},
    encoding: options.encoding,
    catalog: options.catalog,
  };
  // Loaded only now, so that a wrong path or option is refused at once.
  const { translate } = await import("./translate.ts");
  const { withCauses } = await import("./explain/missing-names.ts");
  const { Trials } = await import("./explain/trials.ts");
  const { parse, ...translation } = await translate(input, report, options.onProgress);
  const mains = new Set(translation.programs.map(({ sources }) => sources[0]));
  const explained = withCauses(
    [...findings.values()].sort(byPlace),
    [...readUnits].map(([path, unit]) => ({ ...unit, isProgram: mains.has(path) })),
    tree.headers,
    new Trials(new Preprocessor(tree.headers, () => {}), parse),
  );
  options.onProgress?.("");
  return {
    ...translation,
    includes,
    files: [...files].sort((a, b) => compareText(a.path, b.path)),
    findings: explained,
  };
}
