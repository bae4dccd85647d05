import type { Migration } from "../../../transpiler/translation.ts";
import { batchesOf, KINDS, type Sources } from "../kinds.ts";
import type { Workbench } from "../workbench.ts";
import { nearMissCount, shapeFor } from "./near-misses.ts";
import { endedWell, outputsOf, type Translated } from "./runs.ts";
import { type Fault, nameOf, watching, withFault } from "./switches.ts";

/** Only small programs, as each is translated again for each fault. */
const PROGRAMS = [
  { kind: "near-misses", count: nearMissCount("ecpg"), dialect: "ecpg" },
  { kind: "near-misses-proc", count: nearMissCount("proc"), dialect: "proc" },
  { kind: "aliases", count: 12, dialect: undefined },
  { kind: "containers", count: 8, dialect: undefined },
] as const;
/** The programs in C++ are larger, and so serve only these. */
const PASSES_OF_CPP = /Contents|Containers|Destructors|References|dropNeedlessCopies/;
const PROGRAMS_PER_FAULT = 3;

/** A program as the sound compiler translates it. The tests hold these same programs to gcc. */
export interface Sample extends Translated {
  readonly kind: string;
  /** The passes that it was written for. */
  readonly aims: readonly string[];
  readonly sources: Sources;
  readonly steps: number;
  readonly output: string;
}

/** A fault, and a program on which it changes a decision. */
export interface Trial {
  readonly fault: Fault;
  readonly sample: Sample;
}

/** One program as a faulty compiler translated it. */
export interface Variant extends Trial, Translated {}

export async function findTrials(workbench: Workbench): Promise<Trial[]> {
  const watched = [];
  for (const { kind, count, dialect } of PROGRAMS) {
    for (const [at, sources] of [...batchesOf({ ...KINDS[kind]!, batchSize: 1 }, 1, count)].entries()) {
      const [, ...aims] = dialect ? shapeFor(at + 1, dialect) : [undefined];
      const { result, reached, steps } = await watching(() => workbench.translate(sources, true));
      watched.push({ kind, aims, file: [...sources.keys()][0]!, sources, modules: result.modules, steps, reached });
    }
  }
  const outputs = await outputsOf(workbench, watched);
  const problems = [...outputs.filter((output) => !endedWell(output)), ...(await workbench.typeErrors())];
  if (problems.length > 0) throw new Error(`A program fails with no fault planted:\n${problems.join("\n")}`);
  return watched.flatMap(({ reached, ...program }, at) => {
    const sample = { ...program, output: outputs[at]! };
    const own = reached.filter(({ pass }) => program.kind !== "containers" || PASSES_OF_CPP.test(pass));
    return own.map((fault) => ({ fault, sample }));
  });
}

function groupsOf<Key>(trials: readonly Trial[], keyOf: (trial: Trial) => Key): Map<Key, Trial[]> {
  const groups = new Map<Key, Trial[]>();
  for (const trial of trials) groups.set(keyOf(trial), [...(groups.get(keyOf(trial)) ?? []), trial]);
  return groups;
}

/** Such a test picks out the code that a pass is about, and without it the compiler mostly crashes. */
const TESTS_A_KIND = /\.kind [!=]==|: !?[\w.]+$/;

/**
 * The trials of one pass, the most promising first: faults that loosen it, in tests that few programs fail, on the
 * programs that were written for it or else take it through the most decisions.
 */
export function inOrder(trials: readonly Trial[]): Trial[] {
  const bySample = groupsOf(trials, ({ sample }) => sample);
  const depthOf = ({ sample }: Trial): number => bySample.get(sample)!.length;
  const isAimed = ({ sample, fault }: Trial): number => Number(sample.aims.includes(fault.pass));
  const ranked = [...groupsOf(trials, ({ fault }) => nameOf(fault)).values()].flatMap((own) =>
    own
      .sort((a, b) => isAimed(b) - isAimed(a) || depthOf(b) - depthOf(a))
      .slice(0, PROGRAMS_PER_FAULT)
      .map((trial, turn) => {
        const { isLoosening, site } = trial.fault;
        const doubts = 2 * Number(!isLoosening) + Number(TESTS_A_KIND.test(site)) + 2 * (1 - isAimed(trial));
        return { trial, doubts: doubts + turn, spread: own.length };
      }),
  );
  return ranked.sort((a, b) => a.doubts - b.doubts || a.spread - b.spread).map(({ trial }) => trial);
}

const codeOf = (modules: Translated["modules"]): string => modules.map(({ text }) => text).join("");

/** A fault that crashes the compiler, or changes no code, says nothing of the programs and gives no variant. */
export async function variantOf(workbench: Workbench, trial: Trial): Promise<Variant | undefined> {
  const { fault, sample } = trial;
  const translate = (): Promise<Migration> => workbench.translate(sample.sources, true);
  const migration = await withFault(fault, 5 * sample.steps, translate).catch(() => undefined);
  if (!migration || codeOf(migration.modules) === codeOf(sample.modules)) return undefined;
  const isReported = migration.findings.some(({ status }) => status === "unsupported");
  return isReported ? undefined : { ...trial, file: sample.file, modules: migration.modules };
}
