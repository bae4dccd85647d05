import { isMoment, isText, NUMERIC, TEXT } from "../catalog/types.ts";
import { isDateLanguage, isPlainDateMask, maskKind } from "../formats/masks.ts";
import { helper, sql } from "../print/code.ts";
import { quoteText } from "../print/names.ts";
import type { CallSite } from "./built-in.ts";
import { asTypedText } from "./concatenation.ts";
import { asAmount, asMoment, asNumber, asText } from "./convert.ts";
import { rewrite } from "./expression.ts";
import { constant, helped, type Value } from "./value.ts";

const NLS_SETTING = /^\s*NLS_(DATE_LANGUAGE|NUMERIC_CHARACTERS)\s*=\s*(?:'([^']+)'|"([^"]+)"|([^'"=]+?))\s*$/i;

/** The mask, and the language or the numeric characters where the call names them. */
function maskArguments({ rewriter, call, name, args: [, mask, setting] }: CallSite): Value[] {
  if (!mask) {
    rewriter.note("format-mask", call, "emulated", `${name} with no mask follows the session's NLS settings`);
    return [];
  }
  if (mask.literal !== undefined && !maskKind(mask.literal)) {
    const failure = `the mask '${mask.literal}' has an element that is not kept, so ${name} fails with ORA-01821 or ORA-01481`;
    rewriter.note("format-mask", call, "differs", failure);
  } else rewriter.note("format-mask", call, "emulated", `${name} follows Oracle's format masks`);
  if (!setting) return [asText(mask)];
  // The helpers for numbers read Oracle's whole setting, with its currencies.
  if (maskKind(mask.literal ?? "") === "number" && /NLS_\w*CURRENCY/i.test(setting.literal ?? ""))
    return [asText(mask), setting];
  const [, parameter = "", ...spellings] = NLS_SETTING.exec(setting.literal ?? "") ?? [];
  const value = spellings.find(Boolean);
  if (!value || (parameter.toUpperCase() === "DATE_LANGUAGE" && !isDateLanguage(value))) {
    return rewriter.refuse(call, `this NLS argument of ${name}`);
  }
  return [asText(mask), { code: quoteText(value), type: TEXT }];
}

export function toChar(site: CallSite): Value {
  const { first } = site;
  const rest = maskArguments(site);
  if (rest.length === 0) return first.untyped ? asTypedText(first) : asText(first);
  // Oracle ignores the mask of an interval.
  if (first.type.family === "interval") return asText(first);
  const mask = rest[0]?.literal;
  const kind = mask === undefined ? undefined : maskKind(mask);
  const { scale = 6, family } = first.type;
  if (rest[0] && (family === "timestamp" || family === "zoned") && scale !== 6 && /FF(?!\d)/i.test(mask ?? "FF")) {
    rest[0] = helped("fraction_mask", TEXT, rest[0], constant(scale));
  }
  if (family === "zoned") return site.asWritten(helper("to_char"), [first, ...rest]);
  const isNumber = first.type.family === "number" || (kind !== "date" && (isText(first.type) || kind === "number"));
  const value = isMoment(first.type) ? asMoment(first) : isNumber ? asAmount(first) : kind ? asMoment(first) : first;
  const isPlain = !isNumber && rest.length === 1 && mask !== undefined && isPlainDateMask(mask) && !value.untyped;
  return site.asWritten(isPlain ? "to_char" : helper("to_char"), [value, ...rest]);
}

/** `DEFAULT … ON CONVERSION ERROR`: the default is converted as the text would have been. */
function withFallback(site: CallSite, name: string, rest: readonly Value[]): Value | undefined {
  const { rewriter, call, first, type } = site;
  if (!call.fallback) return undefined;
  const given = rewrite(rewriter, call.fallback);
  const fallback = isText(given.type) ? helped(name, type, given, ...rest) : given;
  const text = asTypedText(first);
  const converts = helped("converts", type, { code: quoteText(name), type: TEXT }, text, ...rest);
  const code = sql`CASE WHEN ${converts.code} THEN ${helped(name, type, text, ...rest).code} ELSE ${fallback.code} END`;
  return { code, type };
}

export function toDate(site: CallSite): Value {
  const rest = maskArguments(site);
  const name = site.name.toLowerCase();
  return withFallback(site, name, rest) ?? site.asWritten(helper(name), [asText(site.first), ...rest]);
}

export function toNumber(site: CallSite): Value {
  const { first, rewriter, call } = site;
  const rest = maskArguments(site);
  const isProcedural = rewriter.binding.procedural.has(call);
  const guarded = withFallback(site, "to_number", rest);
  if (guarded) return guarded;
  if (rest.length > 0)
    return site.asWritten(helper(isProcedural ? "value_number" : "to_number"), [asText(first), ...rest], NUMERIC);
  if (first.type.family === "null") return asAmount(first);
  return first.type.family === "unknown" ? helped("to_number", NUMERIC, first) : asNumber(first, isProcedural);
}
