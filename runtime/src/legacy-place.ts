import { readFileSync } from "node:fs";
import { SourceMap, type SourceMapPayload } from "node:module";

/** Where the statements of one module came from: `[its line, index into files, legacy line]`, in order. */
export interface LegacyLines {
  readonly files: readonly string[];
  readonly lines: readonly (readonly [line: number, file: number, legacyLine: number])[];
}

/** The build adds this to a program's source map. A module that was edited by hand has its path and no lines. */
interface LegacyMap extends SourceMapPayload {
  readonly x_ecpg2ts?: {
    readonly version: number;
    readonly sources: Readonly<Record<string, (LegacyLines & { readonly path: string }) | undefined>>;
  };
}

/** In the legacy source, or in a module that was written or edited by hand. */
interface Place {
  readonly file: string;
  readonly line: number;
  /** The program was made from this one legacy file. */
  readonly isOnlyFile: boolean;
}

type Locate = (line: number, column: number) => Place | undefined;

const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+):(\d+):(\d+)\)?$/;
let locators: Map<string, Locate | undefined> | undefined;

function loadLocator(script: string): Locate | undefined {
  let payload: LegacyMap;
  try {
    payload = JSON.parse(readFileSync(`${script}.map`, "utf8")) as LegacyMap;
  } catch {
    return undefined;
  }
  if (payload.x_ecpg2ts?.version !== 1) return undefined;
  const { sources } = payload.x_ecpg2ts;
  const map = new SourceMap(payload);
  const legacyFiles = new Set(Object.values(sources).flatMap((module) => module?.files ?? []));
  return (line, column) => {
    const entry = map.findEntry(line - 1, column - 1);
    const module = "originalSource" in entry ? sources[entry.originalSource] : undefined;
    if (!module || !("originalLine" in entry)) return undefined;
    const statement = module.lines.findLast(([start]) => start <= entry.originalLine + 1);
    if (!statement) return { file: module.path, line: entry.originalLine + 1, isOnlyFile: false };
    return { file: module.files[statement[1]]!, line: statement[2], isOnlyFile: legacyFiles.size === 1 };
  };
}

/** The innermost place in the user's code on the error's stack. */
export function legacyPlaceOf(error: unknown): Place | undefined {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  for (const frame of stack.split("\n")) {
    const [, script, line, column] = FRAME.exec(frame) ?? [];
    if (script === undefined || script.startsWith("node:")) continue;
    locators ??= new Map();
    if (!locators.has(script)) locators.set(script, loadLocator(script));
    const place = locators.get(script)?.(Number(line), Number(column));
    if (place !== undefined) return place;
  }
  return undefined;
}
