import path from "node:path";
import type { Dialect } from "./source.ts";

const DIALECT_OF_EXTENSION: ReadonlyMap<string, Dialect> = new Map([
  [".pgc", "ecpg"],
  [".pgcpp", "ecpg"],
  [".pc", "proc"],
  [".pcpp", "proc"],
  [".pcc", "proc"],
  [".ec", "informix"],
  [".ecpp", "informix"],
]);
const CPP_EXTENSIONS = new Set([".cpp", ".cc", ".cxx", ".pcpp", ".pgcpp", ".ecpp"]);

const ORACLE_SIGNS =
  /EXEC\s+ORACLE\b|\bIDENTIFIED\s+BY\s*:|\bWORK\s+RELEASE\b|\bEND-EXEC\b|\bsqlglm\b|\boraca\b|\bsqlcpr\b|\bFROM\s+DUAL\b|\bSYSDATE\b|\bNVL\s*\(|sqlcode\s*[=!]=\s*1403/gi;
const POSTGRES_SIGNS =
  /\bCONNECT\s+TO\b|EXEC\s+SQL\s+DISCONNECT\b|\bSQLPRINT\b|\bECPG[a-z_]|\bpgtypes|sqlcode\s*[=!]=\s*100\b/gi;
const GENERATED_SIGNS =
  /^\/\* Processed by ecpg |^\/\* Result Sets Interface \*\/|^static (const )?struct sqlcxp sqlfpn\b|^#include <sqlhdr\.h>\n#include <sqliapi\.h>/m;

const extensionOf = (file: string): string => path.extname(file).toLowerCase();

export const dialectOfExtension = (file: string): Dialect | undefined => DIALECT_OF_EXTENSION.get(extensionOf(file));
export const hasEmbeddedExtension = (file: string): boolean => dialectOfExtension(file) !== undefined;
export const isCpp = (file: string): boolean => CPP_EXTENSIONS.has(extensionOf(file));
export const isSource = (file: string): boolean =>
  extensionOf(file) === ".c" || hasEmbeddedExtension(file) || isCpp(file);
export const mentionsEmbeddedSql = (text: string): boolean => /\bEXEC\s+(SQL|ORACLE)\b/i.test(text);
export const isGeneratedC = (file: string, text: string): boolean =>
  !hasEmbeddedExtension(file) && GENERATED_SIGNS.test(text);

/** `.pc` is also pkg-config's extension. */
export function isPkgConfig(file: string, text: string): boolean {
  if (extensionOf(file) !== ".pc" || !/^Name:/m.test(text)) return false;
  return text.split(/(?<!\\)\n/).every((line) => /^\s*(#.*|[\w.]+\s*[:=].*)?$/s.test(line));
}

/** The dialect whose statements and names the text uses most, if any. */
export function dialectOfContent(text: string): Dialect | undefined {
  const oracle = text.match(ORACLE_SIGNS)?.length ?? 0;
  const postgres = text.match(POSTGRES_SIGNS)?.length ?? 0;
  return oracle === postgres ? undefined : oracle > postgres ? "proc" : "ecpg";
}
