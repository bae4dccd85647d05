import fs from "node:fs";
import path from "node:path";
import { isThere } from "../../transpiler/files.ts";
import { UserError } from "../../transpiler/user-error.ts";
import type { Behaviour, Cell } from "../behaviour.ts";
import { readFolder, readIfThere, writeFolder } from "../folder.ts";
import { csvOf, parseCsv } from "./csv.ts";
import { JsonFile } from "./json-file.ts";

/** The behaviour of the original, as stored in a scenario's `expected` folder. */
export interface Recording extends Behaviour {
  /** Where it came from, in words. */
  readonly origin: string;
}

const KEYS = ["origin", "exit", "pid", "wholeDatabase", "sequences", "removedFiles"];
const INDEX = "recording.json";

const isExit = (value: unknown): value is number | string =>
  Number.isInteger(value) || (typeof value === "string" && /^SIG[A-Z0-9]+$/.test(value));
const isLastValue = (value: unknown): value is Cell | number =>
  value === null || typeof value === "string" || Number.isSafeInteger(value);

const fileOfTable = (name: string): string =>
  `tables/${name.replace(/[%/\\:]/g, (character) => `%${character.charCodeAt(0).toString(16)}`)}.csv`;
const tableOfFile = (file: string): string =>
  file.slice(0, -".csv".length).replace(/%(25|2f|5c|3a)/g, (escape) => decodeURIComponent(escape));

export function readRecording(scenarioFolder: string): Recording | undefined {
  const folder = path.join(scenarioFolder, "expected");
  if (!isThere(folder)) return undefined;
  if (!isThere(path.join(folder, INDEX)))
    throw new UserError(`${folder} has no ${INDEX}. Record it, or write one: { "version": 1, "exit": 0 }.`);
  const json = new JsonFile(path.join(folder, INDEX), KEYS);
  const exit = json.field("exit", "an exit code, or a signal's name", isExit);
  if (exit === undefined) throw json.wrong('it needs "exit", the exit code.');
  const tables = [...readFolder(path.join(folder, "tables"))].map(([file, bytes]) => {
    const place = path.join(folder, "tables", file);
    if (!/\.csv$/i.test(file)) throw new UserError(`${place}: a table's file must be named <table>.csv.`);
    return [tableOfFile(file), parseCsv(bytes, place)] as const;
  });
  const sequences = Object.entries(json.map("sequences", "whole numbers or null", isLastValue) ?? {});
  return {
    origin: json.text("origin") ?? "a recording",
    exit,
    pid: json.positive("pid"),
    stdout: readIfThere(path.join(folder, "stdout")) ?? Buffer.alloc(0),
    files: new Map<string, Buffer | null>([
      ...readFolder(path.join(folder, "files")),
      ...(json.texts("removedFiles") ?? []).map((name) => [name, null] as const),
    ]),
    wholeDatabase: json.flag("wholeDatabase") ?? false,
    tables: new Map(tables),
    sequences: new Map(sequences.map(([name, value]) => [name, value === null ? null : String(value)])),
    check: readIfThere(path.join(folder, "check"))?.toString(),
  };
}

/** Replaces the recording as a whole, or not at all. What a person supplied of the database stays, unless this has it. */
export function writeRecording(scenarioFolder: string, recording: Recording): void {
  const folder = path.join(scenarioFolder, "expected");
  const { origin, exit, pid, wholeDatabase } = recording;
  const supplied = wholeDatabase ? [] : [...readFolder(folder)].filter(([name]) => /^(tables\/|check$)/.test(name));
  const sequences = wholeDatabase
    ? Object.fromEntries(recording.sequences)
    : (new JsonFile(path.join(folder, INDEX), KEYS).map("sequences", "whole numbers or null", isLastValue) ?? {});
  const removed = [...recording.files].flatMap(([name, content]) => (content === null ? [name] : []));
  const index = {
    version: 1,
    origin,
    exit,
    pid,
    wholeDatabase,
    sequences: Object.keys(sequences).length > 0 ? sequences : undefined,
    removedFiles: removed.length > 0 ? removed : undefined,
  };
  const staged = fs.mkdtempSync(path.join(scenarioFolder, ".expected-"));
  try {
    writeFolder(path.join(staged, "new"), [
      ...supplied,
      [INDEX, `${JSON.stringify(index, undefined, 2)}\n`],
      ["stdout", recording.stdout],
      ...(recording.check === undefined ? [] : [["check", recording.check] as const]),
      ...[...recording.files].flatMap(([name, content]) => (content ? [[`files/${name}`, content] as const] : [])),
      ...[...recording.tables].map(([name, table]) => [fileOfTable(name), csvOf(table)] as const),
    ]);
    if (isThere(folder)) fs.renameSync(folder, path.join(staged, "old"));
    fs.renameSync(path.join(staged, "new"), folder);
  } finally {
    fs.rmSync(staged, { recursive: true, force: true });
  }
}
