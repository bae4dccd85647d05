import { TEXT } from "../catalog/types.ts";
import { sql } from "../print/code.ts";
import { callBuiltIn, type CallSite } from "./built-in.ts";
import { asTypedText } from "./concatenation.ts";
import { operand, type Value } from "./value.ts";

/** The languages whose letter case has rules of its own, such as the German sharp s and the Turkish dotless i. */
const OWN_CASE_RULES = /^X|TURKISH|AZERBAIJANI|GREEK/;
const LOCALES: ReadonlyMap<string, string> = new Map([
  ["DANISH", "da"],
  ["FINNISH", "fi"],
  ["NORWEGIAN", "nb"],
  ["POLISH", "pl"],
  ["SPANISH", "es"],
  ["SWEDISH", "sv"],
]);

/** The name in a call's `'NLS_SORT = name'`, or Oracle's default. */
function sortOf({ rewriter, call, name, args: [, setting] }: CallSite): string {
  if (!setting) return "BINARY";
  const [, sort] = /^\s*NLS_SORT\s*=\s*(\w+)\s*$/i.exec(setting.literal ?? "") ?? [];
  return sort?.toUpperCase() ?? rewriter.refuse(call, `this NLS argument of ${name}`);
}

/** NLS_UPPER, NLS_LOWER and NLS_INITCAP. */
export function changeCase(site: CallSite): Value {
  const { rewriter, call, name, first } = site;
  const sort = sortOf(site);
  const plain = name.slice("NLS_".length);
  if (OWN_CASE_RULES.test(sort)) {
    rewriter.note("function", call, "differs", `${name} changes each letter by itself, without the rules of ${sort}`);
  } else rewriter.note("function", call, "emulated", `${name} becomes ora.${plain.toLowerCase()}`);
  return { ...callBuiltIn(plain, [asTypedText(first)]), type: TEXT };
}

/** NLSSORT, which programs sort and compare by. */
export function sortKey(site: CallSite): Value {
  const { rewriter, call, first } = site;
  const [, language = "", blindTo] = /^(\w+?)(?:_M)?(?:_(CI|AI))?$/.exec(sortOf(site)) ?? [];
  if (blindTo === "AI") rewriter.refuse(call, "NLSSORT that ignores accents");
  const collation = language === "BINARY" ? '"C"' : `"${LOCALES.get(language.replace(/^X/, "")) ?? "und"}-x-icu"`;
  rewriter.note("function", call, "differs", `NLSSORT gives text that sorts by the collation ${collation}, not a key`);
  const text = blindTo ? callBuiltIn("LOWER", [asTypedText(first)]) : asTypedText(first);
  return { code: sql`(${operand(text)} COLLATE ${collation})`, type: TEXT };
}
