import { ZONE_LOST } from "../catalog/built-ins.ts";
import { BOOLEAN, isMoment, isText, NUMERIC, TEXT, type Type } from "../catalog/types.ts";
import { isDateLanguage, isPlainDateMask, maskKind } from "../formats/masks.ts";
import { type Code, helper, sql } from "../print/code.ts";
import { quoteText } from "../print/names.ts";
import type { Span } from "../syntax/tree.ts";
import type { CallSite } from "./built-in.ts";
import { asTypedText } from "./concatenation.ts";
import { asAmount, asMoment, asNumber, asText } from "./convert.ts";
import { rewrite } from "./expression.ts";
import { noteFloat } from "./literal.ts";
import type { Rewriter } from "./rewriter.ts";
import { constant, helped, type Value } from "./value.ts";

const NLS_SETTING = /^\s*NLS_(DATE_LANGUAGE|NUMERIC_CHARACTERS)\s*=\s*(?:'([^']+)'|"([^"]+)"|([^'"=]+?))\s*$/i;

/** The mask, and the language or the numeric characters where the call names them. */
export function maskArguments(
  rewriter: Rewriter,
  call: Span,
  name: string,
  [mask, setting]: readonly Value[],
): Value[] {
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

const masksOf = ({ rewriter, call, name, args }: CallSite): Value[] =>
  maskArguments(rewriter, call, name, args.slice(1));

export function toChar(site: CallSite): Value {
  const { first } = site;
  const rest = masksOf(site);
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

/** Whether the helper `reader` takes a value's text. */
export function converts(reader: string, given: Value, masks: readonly Value[]): Value {
  return helped("converts", BOOLEAN, { code: quoteText(reader), type: TEXT }, asTypedText(given), ...masks);
}

/** `DEFAULT … ON CONVERSION ERROR`: a default that is text is read as the value would have been. */
export function readWithFallback(
  reader: string,
  type: Type,
  given: Value,
  masks: readonly Value[],
  fallback: Value,
): Value {
  const text = asTypedText(given);
  const either = (good: Value, bad: Value): Code =>
    sql`CASE WHEN ${converts(reader, given, masks).code} THEN ${good.code} ELSE ${bad.code} END`;
  // The choice stands inside the call, or the planner might read a constant that is never chosen, and fail.
  const isTextual = isText(fallback.type) || fallback.untyped;
  if (isTextual) return helped(reader, type, { code: either(text, asText(fallback)), type: TEXT }, ...masks);
  return { code: either(helped(reader, type, text, ...masks), fallback), type };
}

function withFallback(site: CallSite, reader: string, masks: readonly Value[]): Value | undefined {
  const { rewriter, call, first, type } = site;
  return call.fallback && readWithFallback(reader, type, first, masks, rewrite(rewriter, call.fallback));
}

export function toInterval(site: CallSite): Value {
  const name = site.name.toLowerCase();
  site.rewriter.note("function", site.call, "emulated", `${site.name} becomes ora.${name}`);
  return withFallback(site, name, []) ?? site.asWritten(helper(name), [asText(site.first)]);
}

export function toDate(site: CallSite): Value {
  const rest = masksOf(site);
  const name = site.name.toLowerCase();
  if (site.type.family === "zoned")
    site.rewriter.note("function", site.call, "differs", `${site.name} ${ZONE_LOST.differs}`);
  return withFallback(site, name, rest) ?? site.asWritten(helper(name), [asText(site.first), ...rest]);
}

export function toNumber(site: CallSite): Value {
  const { first, rewriter, call } = site;
  const rest = masksOf(site);
  const isProcedural = rewriter.binding.procedural.has(call);
  if (site.name !== "TO_NUMBER") noteFloat(rewriter, call);
  const guarded = withFallback(site, "to_number", rest);
  if (guarded) return guarded;
  if (rest.length > 0)
    return site.asWritten(helper(isProcedural ? "value_number" : "to_number"), [asText(first), ...rest], NUMERIC);
  if (first.type.family === "null") return asAmount(first);
  return first.type.family === "unknown" ? helped("to_number", NUMERIC, first) : asNumber(first, isProcedural);
}
