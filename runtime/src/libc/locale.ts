import type { ValueOf } from "../memory/c-type.ts";
import { ptr } from "../memory/pointer-type.ts";
import { type CString, NULL } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { struct } from "../memory/struct.ts";
import { bytesOf, cstr, type CText } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import { ENOENT, failWith } from "./errno.ts";

// Only the locales that every Linux has: C, and C.UTF-8, which differs in its multibyte characters alone.
const LC_CTYPE = 0;
const LC_ALL = 6;
const CATEGORIES =
  "CTYPE NUMERIC TIME COLLATE MONETARY MESSAGES ALL PAPER NAME ADDRESS TELEPHONE MEASUREMENT IDENTIFICATION";
const chosen = new Map<number, string>();

export const isUtf8Locale = (): boolean => (chosen.get(LC_CTYPE) ?? "C") !== "C";

/** The bytes of a wide character; undefined if the locale has none for it. */
export function multibyteOf(code: number): ByteString | undefined {
  if (code >= 0 && code < 0x80) return String.fromCharCode(code);
  if (!isUtf8Locale() || code < 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return undefined;
  return Buffer.from(String.fromCodePoint(code)).toString("latin1");
}

function resolve(category: string, wanted: string): string | undefined {
  const { env } = process;
  const listed = new RegExp(`LC_${category}=([^;]*)`).exec(wanted)?.[1];
  const name = listed ?? (wanted || env["LC_ALL"] || env[`LC_${category}`] || env["LANG"] || "C");
  return name === "C" || name === "POSIX" ? "C" : /^C\.utf-?8$/i.test(name) ? name : undefined;
}

export function setlocale(category: number, locale: CText): CString {
  const names = CATEGORIES.split(" ");
  const affected = [...names.keys()].filter((index) => index !== LC_ALL && (category === LC_ALL || index === category));
  if (affected.length === 0) return NULL;
  if (locale !== NULL) {
    const locales = affected.map((index) => resolve(names[index]!, bytesOf(locale)));
    if (locales.includes(undefined)) return failWith(ENOENT, NULL);
    affected.forEach((index, i) => chosen.set(index, locales[i]!));
  }
  const current = affected.map((index) => chosen.get(index) ?? "C");
  if (new Set(current).size === 1) return cstr(current[0]!);
  return cstr(affected.map((index, i) => `LC_${names[index]}=${current[i]}`).join(";"));
}

const text = /* @__PURE__ */ ptr(char);

export const struct_lconv = /* @__PURE__ */ struct({
  decimal_point: text,
  thousands_sep: text,
  grouping: text,
  int_curr_symbol: text,
  currency_symbol: text,
  mon_decimal_point: text,
  mon_thousands_sep: text,
  mon_grouping: text,
  positive_sign: text,
  negative_sign: text,
  int_frac_digits: char,
  frac_digits: char,
  p_cs_precedes: char,
  p_sep_by_space: char,
  n_cs_precedes: char,
  n_sep_by_space: char,
  p_sign_posn: char,
  n_sign_posn: char,
});
export type struct_lconv = ValueOf<typeof struct_lconv>;

export function localeconv(): struct_lconv {
  const CHAR_MAX = 127;
  const unset = [...struct_lconv.members].map(([name, { type }]) => [name, type.kind === "char" ? CHAR_MAX : ""]);
  return struct_lconv.create({ ...Object.fromEntries(unset), decimal_point: "." });
}
