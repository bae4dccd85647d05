import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";
import { NUL_STAND_IN } from "./text.ts";

const STAND_IN_CODE = NUL_STAND_IN.charCodeAt(0);

const UNISTR = String.raw`
BEGIN
  IF source !~* '^([^\\]|\\\\|\\[0-9a-f]{4})*$' THEN
    RAISE 'ORA-30186: ''\'' must be followed by four hexdecimal characters or another ''\''';
  END IF;
  RETURN unistr(replace(replace(source, '\\', '\005C'), '\0000', '\000${STAND_IN_CODE}'));
END`;

/** Goes by way of UTF-8, since ascii() gives a code point in no other encoding. */
const ASCIISTR = String.raw`
DECLARE
  letter text;
  bytes bytea;
  code integer;
  result text := '';
BEGIN
  IF source COLLATE "C" !~ '[^ -[\]-~]' THEN RETURN source; END IF;
  FOREACH letter IN ARRAY string_to_array(source, NULL) LOOP
    bytes := convert_to(letter, 'UTF8');
    code := get_byte(bytes, 0) & CASE length(bytes) WHEN 1 THEN 127 ELSE 127 >> length(bytes) END;
    FOR place IN 1 .. length(bytes) - 1 LOOP
      code := code * 64 + (get_byte(bytes, place) & 63);
    END LOOP;
    result := result || CASE
      WHEN code < 128 AND letter <> '\' THEN letter
      WHEN code < 65536 THEN '\' || upper(lpad(to_hex(code), 4, '0'))
      ELSE upper('\' || to_hex(55232 + code / 1024) || '\' || to_hex(56320 + code % 1024)) END;
  END LOOP;
  RETURN result;
END`;

const NCHR = String.raw`ora.unistr(CASE WHEN code >= 65536 THEN '\' || lpad(to_hex(div(code, 65536)::bigint), 4, '0') ELSE '' END
  || '\' || lpad(to_hex(mod(trunc(code), 65536)::integer), 4, '0'))`;

const DECOMPOSE = `
BEGIN
  IF upper(form) NOT IN ('CANONICAL', 'COMPATIBILITY') THEN RAISE 'ORA-12702: invalid NLS parameter string used in SQL function'; END IF;
  IF getdatabaseencoding() <> 'UTF8' THEN RETURN source; END IF;
  RETURN CASE upper(form) WHEN 'CANONICAL' THEN normalize(source, NFD) ELSE normalize(source, NFKD) END;
END`;

/** The wide forms of the blank and the quotes are not in the block that has the others. */
const WIDE_EXCEPTIONS: Readonly<Record<string, number>> = { " ": 0x30_00, '"': 0x20_1d, "'": 0x20_19, "`": 0x20_18 };
const WIDE_OFFSET = 0xfe_e0;

function changingWidth(name: string, purpose: string, sets: string): HelperDefinition {
  const exceptions = Object.entries(WIDE_EXCEPTIONS).map(
    ([narrow, wide]) => `WHEN ${narrow.charCodeAt(0)} THEN ${wide}`,
  );
  const body = `
DECLARE
  narrow text;
  wide text;
BEGIN
  IF pg_encoding_max_length(pg_char_to_encoding(getdatabaseencoding())) = 1 THEN RETURN source; END IF;
  SELECT string_agg(chr(code), ''), string_agg(ora.nchr(CASE code ${exceptions.join(" ")} ELSE code + ${WIDE_OFFSET} END), '')
    INTO narrow, wide FROM generate_series(32, 126) code;
  RETURN translate(source, ${sets});
END`;
  return helper(name, purpose, procedural(`${name}(source text)`, "text", "STABLE STRICT", body));
}

export const unicodeHelpers = (): HelperDefinition[] => [
  helper("unistr", "Reads escapes of UTF-16.", procedural("unistr(source text)", "text", "STABLE STRICT", UNISTR)),
  helper(
    "asciistr",
    "Writes what is not ASCII as escapes of UTF-16.",
    procedural("asciistr(source text)", "text", "STABLE STRICT", ASCIISTR),
  ),
  helper("nchr", "The character with this code in UTF-16.", expression("nchr(code numeric)", "text", "STABLE", NCHR)),
  helper(
    "compose",
    "Joins letters and their accents.",
    procedural(
      "compose(source text)",
      "text",
      "IMMUTABLE STRICT",
      "\nBEGIN\n  IF getdatabaseencoding() <> 'UTF8' THEN RETURN source; END IF;\n  RETURN normalize(source, NFC);\nEND",
    ),
  ),
  helper(
    "decompose",
    "Parts letters from their accents.",
    procedural("decompose(source text, form text DEFAULT 'CANONICAL')", "text", "IMMUTABLE STRICT", DECOMPOSE),
  ),
  helper(
    "length2",
    "Counts units of UTF-16.",
    expression(
      "length2(source text)",
      "integer",
      "IMMUTABLE",
      String.raw`length(source) + CASE WHEN getdatabaseencoding() = 'UTF8' THEN regexp_count(source, '[\U00010000-\U0010FFFF]') ELSE 0 END`,
    ),
  ),
  changingWidth("to_single_byte", "Makes wide forms ASCII.", "wide, narrow"),
  changingWidth("to_multi_byte", "Gives ASCII its wide forms.", "narrow, wide"),
];
