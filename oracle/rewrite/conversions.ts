import { splitDateMask } from "../formats/date-text.ts";
import type { BuiltIn, CallSite } from "./built-in.ts";
import { quoteText } from "./source-text.ts";
import { asDate, asNumber, asNumeric, asText, callOf, isDate, isNumber, isText, type Value } from "./value.ts";

/** The masks that PostgreSQL's own to_char prints as Oracle does. */
const PLAIN_DATE_MASK = /^(?:YYYY|YY|MM|DD(?!D)|HH24|HH12|HH|MI|SS(?!S)|[-/.:, _])+$/i;
const NUMBER_MASK = /^(?:FM)?(?:TM9?|0*X+|S?[$LB]?[09,G]*(?:[.DV][09]*)?(?:EEEE)?[$L]?(?:MI|PR|S)?)$/i;
const NLS_SETTING = /^\s*NLS_(DATE_LANGUAGE|NUMERIC_CHARACTERS)\s*=\s*'?([^']+)'?\s*$/i;
export const DATE_LANGUAGES =
  /^(AMERICAN|ENGLISH|(LATIN AMERICAN |MEXICAN )?SPANISH|FRENCH|GERMAN|ITALIAN|(BRAZILIAN )?PORTUGUESE)$/i;

export function maskKind(mask: string): "number" | "date" | undefined {
  if (/[09X]|TM/i.test(mask) && NUMBER_MASK.test(mask)) return "number";
  return splitDateMask(mask) ? "date" : undefined;
}

/** The mask, and the language or the numeric characters where the call names them. */
function maskArguments({ context, call, key, args: [, mask, setting] }: CallSite): Value[] {
  if (!mask) return [];
  if (mask.literal !== undefined && isText(mask.type) && !maskKind(mask.literal)) {
    context.note(
      "format-mask",
      call,
      "differs",
      `the mask '${mask.literal}' has an element that is not kept, so ${key} fails with ORA-01821 or ORA-01481`,
    );
  } else {
    context.note("format-mask", call, "emulated", `${key} follows Oracle's format masks`);
  }
  if (!setting) return [asText(mask)];
  const [, name, value] = NLS_SETTING.exec(setting.literal ?? "") ?? [];
  if (!value || (name?.toUpperCase() === "DATE_LANGUAGE" && !DATE_LANGUAGES.test(value.trim()))) {
    return context.refuse(call, `this NLS argument of ${key}`);
  }
  return [
    asText(mask),
    { sql: quoteText(name?.toUpperCase() === "DATE_LANGUAGE" ? value.trim() : value), type: "text" },
  ];
}

function toChar(site: CallSite): Value {
  const { first, context, call } = site;
  const rest = maskArguments(site);
  const mask = site.args[1]?.literal;
  if (rest.length === 0) {
    context.note("format-mask", call, "emulated", "TO_CHAR with no mask follows the session's NLS settings");
    return asText(first);
  }
  const kind = mask === undefined ? undefined : maskKind(mask);
  const value =
    isDate(first.type) || kind === "date"
      ? asDate(first)
      : isNumber(first.type) || isText(first.type) || kind === "number"
        ? asNumeric(first)
        : first;
  const isPlain =
    kind === "date" && rest.length === 1 && PLAIN_DATE_MASK.test(mask ?? "") && /^([^a-z]*|[^A-Z]*)$/.test(mask ?? "");
  return site.written(isPlain ? undefined : "ora.to_char", "text", [value, ...rest]);
}

function toDate(site: CallSite): Value {
  const rest = maskArguments(site);
  const name = `ora.${site.key.toLowerCase()}`;
  if (rest.length === 0)
    site.context.note(
      "format-mask",
      site.call,
      "emulated",
      `${site.key} with no mask follows the session's NLS settings`,
    );
  return site.written(name, "date", [asText(site.first), ...rest]);
}

function toNumber(site: CallSite): Value {
  const rest = maskArguments(site);
  site.context.note("format-mask", site.call, "emulated", "TO_NUMBER follows Oracle's format masks");
  if (rest.length > 0) return site.written("ora.to_number", "number", [asText(site.first), ...rest]);
  return site.first.type === "unknown" ? callOf("ora.to_number", "number", site.first) : asNumber(site.first);
}

export const CONVERSIONS: Readonly<Record<string, BuiltIn>> = {
  TO_CHAR: [1, 3, toChar],
  TO_DATE: [1, 3, toDate],
  TO_TIMESTAMP: [1, 3, toDate],
  TO_NUMBER: [1, 3, toNumber],
};
