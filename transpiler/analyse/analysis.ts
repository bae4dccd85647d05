import type { Report } from "../../rules/rule.ts";
import type { CFunction, Unit } from "../ir/tree.ts";
import type { TypeKeys } from "../ir/type-keys.ts";
import { functionsOf } from "../ir/walk.ts";
import type { Library } from "../library/declarations.ts";
import type { TranslationInput } from "../translation.ts";
import { CallGraph } from "./call-graph.ts";
import { settleExceptions } from "./cpp-exceptions.ts";
import { fallBackOnNamesInC, joinClasses } from "./cpp-linking.ts";
import { Encodings } from "./encodings.ts";
import { Flows } from "./flows.ts";
import { Formats } from "./formats.ts";
import { Installed } from "./installed.ts";
import { needsStateMachine } from "./jumps.ts";
import { Links } from "./link.ts";
import { PointsTo } from "./points-to.ts";
import { ReadOnlyText } from "./read-only-text.ts";
import { findMentions, type Mentions } from "./references.ts";
import { ResultPools } from "./result-pools.ts";
import { pointsIntoStatus } from "./status-pointers.ts";
import { Storage } from "./storage.ts";
import { SystemCalls } from "./system-calls.ts";
import { keysFor } from "./twins.ts";

/** What the names and types of all units stand for. No pass changes that. */
export interface Linked {
  readonly units: readonly Unit[];
  readonly keys: TypeKeys;
  readonly links: Links;
  readonly system: SystemCalls;
  readonly installed: Installed;
}

/** What is known of the whole tree before any form is chosen. */
export interface Facts extends Linked {
  readonly storage: Storage;
  readonly calls: CallGraph;
  readonly flows: Flows;
  readonly readOnly: ReadOnlyText;
  readonly encodings: Encodings;
  readonly formats: Formats;
  readonly mentioned: Mentions;
  /** The functions whose jumps can only be followed by a switch over states. */
  readonly stateMachines: ReadonlySet<CFunction>;
  /** A pointer to a number or to text may lead into `sqlca`. */
  readonly pointsIntoStatus: boolean;
}

export function link(units: readonly Unit[], library: Library, input: TranslationInput, report: Report): Linked {
  fallBackOnNamesInC(units);
  const links = new Links(units, input.programHints, library, report);
  joinClasses(units, links);
  settleExceptions(units, links, report);
  return {
    units,
    keys: keysFor(units, links),
    links,
    system: new SystemCalls(units, links, report),
    installed: new Installed(units, links, input),
  };
}

export function analyse(linked: Linked, input: TranslationInput): Facts {
  const { units, keys, links } = linked;
  const storage = new Storage(units, links, keys, input.lift);
  const calls = new CallGraph(linked, new PointsTo(linked));
  const flows = new Flows(units, links, calls);
  return {
    ...linked,
    storage,
    calls,
    flows,
    readOnly: new ReadOnlyText(units, flows, links, storage, new ResultPools(units, links, keys, calls)),
    encodings: new Encodings(units, links.sets, input.encoding),
    formats: new Formats(links),
    mentioned: findMentions(units, links),
    stateMachines: new Set(units.flatMap(functionsOf).filter(({ definition }) => needsStateMachine(definition.body))),
    pointsIntoStatus: pointsIntoStatus(units),
  };
}
