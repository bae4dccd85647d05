import path from "node:path";
import type { Report } from "../../../rules/rule.ts";
import { buildSettings } from "../../../rules/source/build-settings.ts";
import { describeFault } from "../../source-error.ts";
import { isSource } from "../file-kinds.ts";
import { byNearness, distanceBetween, STEP_UP } from "../nearness.ts";
import { startOf } from "../source-tree.ts";
import { emptyFlags, readProcConfig, type Step } from "./command-line.ts";
import { stepsOfCompileCommands } from "./compile-commands.ts";
import { type Locator, stemOf } from "./locator.ts";
import { stepsOf } from "./make-steps.ts";
import { isMakefile, readMakefile } from "./makefile.ts";
import { known } from "./shell-words.ts";

export interface LinkedProgram {
  /** The name of the executable. */
  readonly target: string | undefined;
  /** `compile` is set where this program has the source compiled in its own way. */
  readonly members: readonly { readonly source: string; readonly compile: Step | undefined }[];
}

const [DATABASE, EXPLICIT, IMPLIED, ASSUMED] = [0, 1, 2, 3];

/** Of the makefiles in one folder, that for Linux is read first, then the plain one. */
const preference = (file: string): number =>
  /linux/i.test(path.basename(file)) ? 0 : /^(gnu)?makefile$/i.test(path.basename(file)) ? 1 : 2;

/** What the tree's makefiles, compilation databases and Pro*C configuration files say. */
export class BuildFacts {
  readonly programs: LinkedProgram[] = [];
  private readonly claims = new Map<string, { step: Step; rank: number; distance: number }>();
  private readonly locator: Locator;
  private readonly procConfigs: readonly string[];

  constructor(locator: Locator, buildFiles: readonly string[], report: Report) {
    this.locator = locator;
    const named = (name: string): string[] => buildFiles.filter((file) => path.basename(file).toLowerCase() === name);
    this.procConfigs = named("pcscfg.cfg");
    const readEach = (files: readonly string[], read: (file: string) => void): void => {
      for (const file of files) {
        try {
          read(file);
        } catch (error) {
          const start = startOf(locator.tree.load(file).file);
          report(buildSettings, start, `ignored: ${describeFault(error)}`, { status: "differs" });
        }
      }
    };
    const makefiles = buildFiles.filter(isMakefile).sort((a, b) => preference(a) - preference(b));
    readEach(named("compile_commands.json"), (file) =>
      this.claim(stepsOfCompileCommands(file, locator, report), DATABASE),
    );
    readEach(makefiles, (file) => this.learnFromMakefile(file, report));
  }

  stepFor(stage: Step["stage"], source: string): Step | undefined {
    return this.claims.get(`${stage} ${source}`)?.step;
  }

  /** The nearest pcscfg.cfg, as if it were a run of the precompiler. */
  procConfigFor(source: string): Step | undefined {
    const [nearest] = byNearness(path.dirname(source), this.procConfigs);
    const isAbove = nearest && (nearest.distance % STEP_UP === 0 || /precomp[\\/]admin/.test(nearest.file));
    if (!nearest || !(isAbove || this.procConfigs.length === 1)) return undefined;
    const [flags, folder] = [emptyFlags(), path.dirname(nearest.file)];
    readProcConfig(nearest.file, flags, folder, this.locator);
    const place = startOf(this.locator.tree.load(nearest.file).file);
    return { stage: "precompile", links: false, inputs: [], output: undefined, flags, folder, place };
  }

  private learnFromMakefile(file: string, report: Report): void {
    const makefile = readMakefile(file, this.locator);
    const { explicit, implied, assumed } = stepsOf(makefile, this.locator);
    if (makefile.variables.exhausted) {
      const message = "ignored: its variables expand without reasonable end";
      return report(buildSettings, makefile.start, message, { status: "differs" });
    }
    this.claim(explicit, EXPLICIT);
    this.claim(implied, IMPLIED);
    this.claim(assumed, ASSUMED);
    for (const step of explicit) if (step.links) this.link(step, explicit);
  }

  private claim(steps: readonly Step[], rank: number): void {
    for (const step of steps) {
      for (const input of step.inputs.filter((word) => step.stage === "precompile" || isSource(word))) {
        const source = this.locator.source(input, step.folder);
        if (source === undefined) continue;
        const [key, distance] = [`${step.stage} ${source}`, distanceBetween(step.folder, source)];
        const held = this.claims.get(key);
        // A makefile that must climb out of its folder to reach a source yields to one that need not.
        const order = held
          ? Number(distance >= STEP_UP) - Number(held.distance >= STEP_UP) ||
            rank - held.rank ||
            distance - held.distance
          : -1;
        if (order < 0 && held?.rank !== DATABASE) this.claims.set(key, { step, rank, distance });
      }
    }
  }

  private link(step: Step, steps: readonly Step[]): void {
    const members = step.inputs.flatMap((input) => {
      const makes = (other: Step): boolean => other.stage === "compile" && !other.links && other.output === input;
      const compile = isSource(input) ? step : steps.find(makes);
      const written = compile === step ? input : (compile?.inputs[0] ?? input);
      const source = this.locator.source(written, step.folder);
      return source === undefined ? [] : [{ source, compile: compile?.stage === "compile" ? compile : undefined }];
    });
    const target = step.output && stemOf(step.output) !== "" ? path.basename(known(step.output)) : undefined;
    if (members.length > 0) this.programs.push({ target, members });
  }
}
