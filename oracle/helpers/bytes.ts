import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";
import { NUL_STAND_IN } from "./text.ts";

const VALUE_ERROR = "RAISE 'ORA-06502: PL/SQL: numeric or value error'";
const LONGEST = 32_767;

const HEXTORAW = `
BEGIN
  IF digits ~* '[^0-9a-f]' THEN RAISE 'ORA-01465: invalid hex number'; END IF;
  RETURN decode(repeat('0', length(digits) % 2) || digits, 'hex');
END`;

/** The escape format writes a NUL as a backslash and three zeros, and a backslash twice. */
const AS_TEXT = String.raw`convert_from(decode(replace(replace(encode(bytes, 'escape'), '\\', '\134'), '\000', '\00${NUL_STAND_IN.charCodeAt(0)}'), 'escape'), getdatabaseencoding())`;

const SUBSTR = `
DECLARE
  first integer := CASE WHEN start < 0 THEN length(bytes) + start + 1 WHEN start > 0 THEN start ELSE 1 END;
BEGIN
  IF bytes IS NULL OR first NOT BETWEEN 1 AND length(bytes) OR size NOT BETWEEN 1 AND length(bytes) - first + 1 THEN ${VALUE_ERROR}; END IF;
  RETURN substr(bytes, first, COALESCE(size, length(bytes)));
END`;

const COPIES = `
BEGIN
  IF (copies * length(bytes) BETWEEN 1 AND ${LONGEST}) IS NOT TRUE THEN ${VALUE_ERROR}; END IF;
  RETURN decode(repeat(encode(bytes, 'hex'), copies), 'hex');
END`;

const REVERSE = `
BEGIN
  IF bytes IS NULL THEN ${VALUE_ERROR}; END IF;
  RETURN string_agg(substr(bytes, place, 1), '') FROM generate_series(length(bytes), 1, -1) place;
END`;

const byteOrPad = (bytes: string): string =>
  `COALESCE(NULLIF(substr(${bytes}, place, 1), ''), substr(pad, 1, 1), decode('00', 'hex'))`;

const COMPARE = `COALESCE(min(place), 0) FROM generate_series(1, GREATEST(length(one), length(other))) place
  WHERE ${byteOrPad("one")} <> ${byteOrPad("other")}`;

function bitwise(name: string, operator: string): HelperDefinition {
  const body = `
DECLARE
  result bytea := CASE WHEN length(one) > length(other) THEN one ELSE other END;
BEGIN
  FOR place IN 0 .. LEAST(length(one), length(other)) - 1 LOOP
    result := set_byte(result, place, get_byte(one, place) ${operator} get_byte(other, place));
  END LOOP;
  RETURN result;
END`;
  return helper(
    `utl_raw_bit_${name}`,
    "The rest of the longer value is kept as it is.",
    procedural(`utl_raw_bit_${name}(one bytea, other bytea)`, "bytea", "IMMUTABLE STRICT", body),
  );
}

const LOB_INSTR = `
DECLARE
  hit integer;
BEGIN
  IF start < 1 OR nth < 1 THEN RETURN NULL; END IF;
  FOR occurrence IN 1 .. nth LOOP
    hit := position(sought IN substr(lob, start));
    IF hit = 0 THEN RETURN 0; END IF;
    start := start + hit;
  END LOOP;
  RETURN start - 1;
END`;

const LOB_TYPES = ["text", "bytea"];

export const byteHelpers = (): HelperDefinition[] => [
  helper(
    "hextoraw",
    "Takes an odd number of digits too.",
    procedural("hextoraw(digits text)", "bytea", "IMMUTABLE STRICT", HEXTORAW),
  ),
  helper(
    "rawtohex",
    "In upper case.",
    expression("rawtohex(bytes bytea)", "text", "IMMUTABLE", "upper(encode(bytes, 'hex'))"),
    expression("rawtohex(source text)", "text", "STABLE", "ora.rawtohex(ora.utl_raw_cast_to_raw(source))"),
    expression("rawtohex(source bpchar)", "text", "STABLE", "ora.rawtohex(textin(bpcharout(source)))"),
  ),
  helper("empty_blob", "No bytes, which is not NULL.", expression("empty_blob()", "bytea", "IMMUTABLE", "''::bytea")),
  helper("empty_clob", "No text, which is not NULL.", expression("empty_clob()", "text", "IMMUTABLE", "''::text")),
  helper("to_blob", "A BLOB is held as a RAW is.", expression("to_blob(bytes bytea)", "bytea", "IMMUTABLE", "bytes")),
  helper(
    "sys_guid",
    "Sixteen bytes that no other call gives.",
    expression("sys_guid()", "bytea", "VOLATILE", "uuid_send(gen_random_uuid())"),
  ),
  helper(
    "dbms_lob_substr",
    "The amount comes before the position, and either gives NULL when it is out of range.",
    ...LOB_TYPES.map((type) =>
      expression(
        `dbms_lob_substr(lob ${type}, size integer DEFAULT ${LONGEST}, start integer DEFAULT 1)`,
        type,
        "IMMUTABLE",
        `CASE WHEN size BETWEEN 1 AND ${LONGEST} AND start > 0 THEN NULLIF(substr(lob, start, size), '') END`,
      ),
    ),
  ),
  helper(
    "dbms_lob_instr",
    "Finds the nth occurrence, searching forwards only.",
    ...LOB_TYPES.map((type) =>
      procedural(
        `dbms_lob_instr(lob ${type}, sought ${type}, start integer DEFAULT 1, nth integer DEFAULT 1)`,
        "integer",
        "IMMUTABLE STRICT",
        LOB_INSTR,
      ),
    ),
  ),
  helper(
    "utl_raw_cast_to_raw",
    "The bytes of text, in the database's encoding.",
    expression("utl_raw_cast_to_raw(source text)", "bytea", "STABLE", "convert_to(source, getdatabaseencoding())"),
  ),
  helper(
    "utl_raw_cast_to_varchar2",
    "Bytes as text, in the database's encoding.",
    expression("utl_raw_cast_to_varchar2(bytes bytea)", "text", "STABLE", AS_TEXT),
  ),
  helper(
    "utl_raw_concat",
    "Leaves out NULLs.",
    expression(
      "utl_raw_concat(VARIADIC parts bytea[])",
      "bytea",
      "IMMUTABLE",
      "string_agg(part, '') FROM unnest(parts) part",
    ),
  ),
  helper(
    "utl_raw_substr",
    "Refuses a part that is not all there.",
    procedural("utl_raw_substr(bytes bytea, start integer, size integer DEFAULT NULL)", "bytea", "IMMUTABLE", SUBSTR),
  ),
  helper(
    "utl_raw_copies",
    "Repeats bytes.",
    procedural("utl_raw_copies(bytes bytea, copies integer)", "bytea", "IMMUTABLE", COPIES),
  ),
  helper(
    "utl_raw_reverse",
    "From the last byte to the first.",
    procedural("utl_raw_reverse(bytes bytea)", "bytea", "IMMUTABLE", REVERSE),
  ),
  helper(
    "utl_raw_compare",
    "The place of the first byte that differs, or 0.",
    expression("utl_raw_compare(one bytea, other bytea, pad bytea DEFAULT NULL)", "integer", "IMMUTABLE", COMPARE),
  ),
  bitwise("and", "&"),
  bitwise("or", "|"),
  bitwise("xor", "#"),
  helper(
    "utl_raw_bit_complement",
    "Inverts every bit.",
    expression(
      "utl_raw_bit_complement(bytes bytea)",
      "bytea",
      "IMMUTABLE",
      "decode(translate(encode(bytes, 'hex'), '0123456789abcdef', 'fedcba9876543210'), 'hex')",
    ),
  ),
];
