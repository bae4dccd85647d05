import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../../transpiler/installation.ts";
import { JsonFile } from "../scenario/json-file.ts";

/** A legacy tree in `src`, with one scenario beside it or several in `scenarios`. */
export interface Entry {
  /** `group/name`. */
  readonly name: string;
  readonly folder: string;
  readonly about: string;
  /** The pattern of real code that it stands for. */
  readonly models: string;
  /** For an entry that was not recorded: what its expected results were worked out from. */
  readonly derivedFrom: string | undefined;
  /** The rules that must report something as unsupported here. No other may. */
  readonly unsupported: readonly string[];
}

const corpusFolder = (): string => path.join(packageRoot(), "corpus");

const foldersIn = (folder: string): string[] =>
  fs
    .readdirSync(folder)
    .filter((name) => fs.statSync(path.join(folder, name)).isDirectory())
    .sort();

function readEntry(name: string): Entry {
  const folder = path.join(corpusFolder(), name);
  const json = new JsonFile(path.join(folder, "entry.json"), ["about", "models", "derivedFrom", "unsupported"]);
  const [about, models] = [json.text("about"), json.text("models")];
  if (!about || !models) throw json.wrong('an entry needs "about" and "models".');
  return {
    name,
    folder,
    about,
    models,
    derivedFrom: json.text("derivedFrom"),
    unsupported: json.texts("unsupported") ?? [],
  };
}

/** The entries whose names match a regular expression. */
export function readEntries(pattern = ""): Entry[] {
  return foldersIn(corpusFolder())
    .flatMap((group) => foldersIn(path.join(corpusFolder(), group)).map((name) => `${group}/${name}`))
    .filter((name) => new RegExp(pattern).test(name))
    .map(readEntry);
}

/** Entries that are known to fail, and rules that no passing entry exercises, each with the reason. */
export function readKnownFailures(): Readonly<Record<"entries" | "rules", Readonly<Record<string, string>>>> {
  const json = new JsonFile(path.join(corpusFolder(), "known-failures.json"), ["entries", "rules"]);
  return { entries: json.textMap("entries") ?? {}, rules: json.textMap("rules") ?? {} };
}
