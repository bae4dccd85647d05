import { generateAliasProgram } from "./aliases/program.ts";
import { ALIAS_SCHEMA } from "./aliases/sql.ts";
import { generatePlainClassProgram } from "./classes/plain-program.ts";
import { generateClassProgram } from "./classes/program.ts";
import { generateCopyProgram } from "./copy-program.ts";
import { generateMemberProgram } from "./member-program.ts";
import { generateMixedStructProgram } from "./mixed-struct-program.ts";
import { generateParameterProgram } from "./parameter-program.ts";
import { generatePhrasingProgram } from "./phrasing-program.ts";
import { generateNearMissProgram } from "./planted/near-misses.ts";
import { generateProgram } from "./program.ts";
import { generateTargetProgram, TARGET_SCHEMA } from "./target-program.ts";
import { generateTextProgram, TEXT_INPUT, TEXT_SCHEMA } from "./text-program.ts";
import { generateTrimProgram } from "./trim-program.ts";

/** File names to C. Each file is a whole program. */
export type Sources = ReadonlyMap<string, string>;

export interface Kind {
  readonly extension: string;
  generate(seed: number): string;
  /** How many of them go into one tree. */
  readonly batchSize: number;
  /** All but `main` is static, and each struct tag has its seed in it, so that gcc can take many as one file. */
  readonly isJoinable?: boolean;
  /** The programs' data encoding, where it is not UTF-8. */
  readonly encoding?: string;
}

export const KINDS: Readonly<Record<string, Kind>> = {
  values: { extension: "c", generate: generateProgram, batchSize: 50 },
  parameters: { extension: "c", generate: generateParameterProgram, batchSize: 10 },
  copies: { extension: "c", generate: generateCopyProgram, batchSize: 10 },
  trims: { extension: "c", generate: generateTrimProgram, batchSize: 10 },
  members: { extension: "c", generate: generateMemberProgram, batchSize: 10 },
  phrasings: { extension: "c", generate: generatePhrasingProgram, batchSize: 10 },
  aliases: {
    extension: "pgc",
    generate: (seed) => generateAliasProgram(seed, "ecpg"),
    batchSize: 100,
    isJoinable: true,
  },
  structs: { extension: "pgc", generate: (seed) => generateMixedStructProgram(seed, "ecpg"), batchSize: 50 },
  "structs-proc": { extension: "pc", generate: (seed) => generateMixedStructProgram(seed, "proc"), batchSize: 50 },
  "aliases-proc": { extension: "pc", generate: (seed) => generateAliasProgram(seed, "proc"), batchSize: 100 },
  classes: { extension: "cpp", generate: generateClassProgram, batchSize: 50 },
  // The programs of a tree share their containers' instances, so one near miss would keep all from their plain form.
  containers: { extension: "cpp", generate: generatePlainClassProgram, batchSize: 2 },
  "near-misses": {
    extension: "pgc",
    generate: (seed) => generateNearMissProgram(seed, "ecpg"),
    batchSize: 100,
    isJoinable: true,
  },
  "near-misses-proc": { extension: "pc", generate: (seed) => generateNearMissProgram(seed, "proc"), batchSize: 100 },
  // These read the input, so no two can share a process.
  texts: { extension: "pgc", generate: (seed) => generateTextProgram(seed, "ecpg"), batchSize: 1 },
  "texts-proc": { extension: "pc", generate: (seed) => generateTextProgram(seed, "proc"), batchSize: 1 },
  "texts-latin1": {
    extension: "pc",
    generate: (seed) => generateTextProgram(seed, "proc"),
    batchSize: 1,
    encoding: "latin1",
  },
  targets: { extension: "pgc", generate: (seed) => generateTargetProgram(seed, "ecpg"), batchSize: 5 },
  "targets-proc": { extension: "pc", generate: (seed) => generateTargetProgram(seed, "proc"), batchSize: 5 },
};

export const SCHEMA = [ALIAS_SCHEMA, TEXT_SCHEMA, TARGET_SCHEMA].join("\n");
export const INPUT = TEXT_INPUT;

export function* batchesOf({ extension, generate, batchSize }: Kind, first: number, count: number): Generator<Sources> {
  for (let from = first; from < first + count; from += batchSize) {
    const seeds = Array.from({ length: Math.min(batchSize, first + count - from) }, (_, at) => from + at);
    yield new Map(seeds.map((seed) => [`seed${seed}.${extension}`, generate(seed)]));
  }
}
