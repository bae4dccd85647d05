import path from "node:path";
import { dialectOfExtension, isSource } from "../file-kinds.ts";
import type { Dialect, Place } from "../source.ts";
import type { Locator } from "./locator.ts";
import { known, shellCommands, UNKNOWN } from "./shell-words.ts";

/** What a command line says about how its sources are read. */
export interface Flags {
  dialect: Dialect | undefined;
  readonly includeFolders: string[];
  defines: string[];
  readonly sqlDefines: string[];
  readonly precompiler: Map<string, string>;
  /** Compiler flags that change what the C means, and that the migration does not follow. */
  readonly unheeded: string[];
  /** Precompiler options that change behaviour, and whose value comes from an unset variable. */
  readonly unset: string[];
}

/** One run of a precompiler, compiler or linker. */
export interface Step {
  readonly stage: "precompile" | "compile";
  readonly links: boolean;
  /** Sources and objects, as written. */
  readonly inputs: readonly string[];
  readonly output: string | undefined;
  readonly flags: Flags;
  readonly folder: string;
  readonly place: Place;
}

const COMPILER = /^(.*-)?(g?cc|[gc]\+\+|clang(\+\+)?|xlc(_r)?|acc|c89|c99|ld|buildserver|buildclient)(-[\d.]+)?$/;
const PRECOMPILERS: ReadonlyMap<string, Dialect> = new Map([
  ["proc", "proc"],
  ["ecpg", "ecpg"],
  ["esql", "informix"],
]);
const WRAPPER = /^(ccache|distcc|env|time|purify|then|do|else|\w+=.*)$/s;
const UNHEEDED = /^(-m32|-q32|-funsigned-char|-fshort-enums|-fpack-struct.*|-fexec-charset=.*|-include)$/;
const NOT_KEPT = new Set(["iname", "oname", "lname", "userid", "sys_include"]);
const BEHAVIOUR_OPTIONS = new Set(["mode", "char_map", "unsafe_null", "select_error", "dynamic", "close_on_commit"]);

export const emptyFlags = (): Flags => ({
  dialect: undefined,
  includeFolders: [],
  defines: [],
  sqlDefines: [],
  precompiler: new Map(),
  unheeded: [],
  unset: [],
});

const isInput = (word: string): boolean => !word.startsWith("-") && (isSource(word) || /\.o(bj)?$/.test(word));
const isDefine = (text: string): boolean => /^[A-Za-z_]\w*(\(.*\))?(=|$)/.test(text);

/** Pro*C's `name=value` options, from a command line or a configuration file. Logins are not kept. */
function readProcOptions(
  words: readonly string[],
  flags: Flags,
  folder: string,
  locator: Locator,
  seen = new Set<string>(),
): void {
  for (const word of words) {
    const [, spelling, value = ""] = /^\W*(\w+)=(.*)$/s.exec(word) ?? [];
    const name = spelling?.toLowerCase();
    const list = value.replace(/^\(|\)$/g, "").split(",");
    if (name === undefined || NOT_KEPT.has(name)) continue;
    if (name === "include")
      flags.includeFolders.push(...list.flatMap((item) => locator.folder(item.trim(), folder) ?? []));
    else if (name === "define") flags.sqlDefines.push(...list.map(known).filter(isDefine));
    else if (name === "config") {
      const file = locator.file(value, folder);
      if (file && !seen.has(file)) readProcConfig(file, flags, folder, locator, seen);
    } else if (value !== "" && !value.includes(UNKNOWN)) flags.precompiler.set(name, value.toLowerCase());
    else if (BEHAVIOUR_OPTIONS.has(name)) flags.unset.push(name);
  }
}

export function readProcConfig(
  file: string,
  flags: Flags,
  folder: string,
  locator: Locator,
  seen = new Set<string>(),
): void {
  seen.add(file);
  const lines = locator.tree.load(file).file.text.split("\n");
  const options = lines.map((line) =>
    line
      .replace(/#.*/, "")
      .replace(/\s*([=,])\s*/g, "$1")
      .replaceAll("\\", "/"),
  );
  readProcOptions(shellCommands(options.join("\n")).flat(), flags, folder, locator, seen);
}

/** The options that take a value, which may be joined to them or be the next word. */
function* optionsIn(words: readonly string[], withValue: RegExp): Generator<[option: string, value: string]> {
  for (let at = 0; at < words.length; at++) {
    const word = words[at]!.replace(new RegExp(`^${UNKNOWN}+-`), "-");
    const option = withValue.exec(word)?.[0];
    yield option === undefined ? ["", word] : [option, word.slice(option.length) || (words[++at] ?? "")];
  }
}

function readEcpgOption(option: string, value: string, flags: Flags): void {
  if (option === "-C" && /^informix/i.test(value)) flags.dialect = "informix";
  else if (option === "-C") flags.precompiler.set("compat", value.toLowerCase());
  else if (option === "-r") flags.precompiler.set(value.toLowerCase(), "yes");
  else if (option === "" && /^-[cihd]*t[cihd]*$/.test(value)) flags.precompiler.set("autocommit", "yes");
}

function toolOf(program: string, words: readonly string[]): Dialect | "compiler" | undefined {
  const name = path
    .basename(known(program))
    .toLowerCase()
    .replace(/\.exe$/, "");
  if (name !== "") return PRECOMPILERS.get(name) ?? (COMPILER.test(name) ? "compiler" : undefined);
  if (words.some((word) => /^iname=/i.test(word))) return "proc";
  const embedded = words.map(dialectOfExtension).find(Boolean);
  if (embedded) return words.includes("-f") ? undefined : embedded;
  return words.includes("-c") || words.includes("-o") ? "compiler" : undefined;
}

/** Reads one command. Anything but a precompiler, compiler or linker gives nothing. */
export function readStep(command: readonly string[], folder: string, place: Place, locator: Locator): Step | undefined {
  const start = command.findIndex((word) => !WRAPPER.test(word));
  const words = command.slice(start + 1);
  const tool = start < 0 ? undefined : toolOf(command[start]!, words);
  if (!tool) return undefined;
  const flags = emptyFlags();
  const inputs: string[] = [];
  let output: string | undefined;
  if (tool !== "compiler") flags.dialect = tool;
  if (tool === "proc") {
    readProcOptions(words, flags, folder, locator);
    const named = words.find((word) => /^iname=/i.test(word))?.slice("iname=".length);
    const input = named ?? words.find((word) => !word.includes("=") && !word.startsWith("-") && known(word) !== "");
    return { stage: "precompile", links: false, inputs: input ? [input] : [], output, flags, folder, place };
  }
  const withValue = tool === "compiler" ? /^-(isystem|iquote|[IDUo])/ : /^-(ED|[IDoCr])/;
  for (const [option, value] of optionsIn(words, withValue)) {
    if (option === "-o") output = value;
    else if (/^-[Ii]/.test(option)) flags.includeFolders.push(...[locator.folder(value, folder) ?? []].flat());
    else if (option === "-U") flags.defines = flags.defines.filter((define) => define.split("=")[0] !== value);
    else if (option.endsWith("D") && isDefine(known(value))) {
      (tool === "ecpg" || option === "-ED" ? flags.sqlDefines : flags.defines).push(known(value));
    } else if (option === "" && isInput(value)) inputs.push(value);
    else if (tool === "ecpg") readEcpgOption(option, value, flags);
    else if (UNHEEDED.test(value)) flags.unheeded.push(value);
  }
  if (words.some((word) => /^-(M|MM|E)$/.test(word))) return undefined;
  const links = tool !== "ecpg" && !words.some((word) => /^-(c|e|shared|G)$/.test(word));
  return { stage: tool === "compiler" ? "compile" : "precompile", links, inputs, output, flags, folder, place };
}
