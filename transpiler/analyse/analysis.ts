import type { Report } from "../../rules/rule.ts";
import type { Library } from "../parse/library.ts";
import type { Unit } from "../parse/tree.ts";
import type { TranslationInput } from "../translation.ts";
import { CallGraph } from "./call-graph.ts";
import { Encodings } from "./encodings.ts";
import { Flows } from "./flows.ts";
import { Links } from "./link.ts";
import { Magnitudes } from "./magnitudes.ts";
import { findTextHolders } from "./read-only-text.ts";
import type { Holder } from "./flows.ts";
import { mentionedNames } from "./references.ts";
import { Storage } from "./storage.ts";
import { TypeKeys } from "./type-keys.ts";

/** The answers that lowering needs about the whole tree. */
export interface Analysis {
  readonly units: readonly Unit[];
  readonly keys: TypeKeys;
  readonly links: Links;
  readonly storage: Storage;
  readonly calls: CallGraph;
  readonly encodings: Encodings;
  readonly magnitudes: Magnitudes;
  /** The `char *` variables and results that can be plain strings. */
  readonly texts: ReadonlySet<Holder>;
  /** The struct members and functions that any unit names. */
  readonly mentioned: ReadonlySet<string>;
}

export function analyse(units: readonly Unit[], library: Library, input: TranslationInput, report: Report): Analysis {
  const keys = new TypeKeys();
  const links = new Links(units, input.programHints, library, report);
  const storage = new Storage(units, links, keys);
  const calls = new CallGraph(units, links);
  const flows = new Flows(units, links, calls);
  const encodings = new Encodings(units, links.sets, input.encoding);
  const magnitudes = new Magnitudes(flows, storage);
  const mentioned = mentionedNames(units);
  return {
    mentioned,
    units,
    keys,
    links,
    storage,
    calls,
    encodings,
    magnitudes,
    texts: findTextHolders(units, flows, links, storage),
  };
}
