import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

/** How a NUL is stored, since PostgreSQL's text cannot hold one. */
export const NUL_STAND_IN = "\u0001";

const PATTERN = "source text, pattern text";

export const textHelpers = (): HelperDefinition[] => [
  helper(
    "substr",
    "Position 0 is 1, a negative one counts from the end, and an empty result is NULL.",
    expression(
      "substr(source text, start integer)",
      "text",
      "IMMUTABLE",
      "CASE WHEN start >= 0 THEN NULLIF(substr(source, start), '') WHEN -start <= length(source) THEN right(source, -start) END",
    ),
    expression(
      "substr(source text, start integer, size integer)",
      "text",
      "IMMUTABLE",
      "CASE WHEN size > 0 THEN left(ora.substr(source, start), size) END",
    ),
  ),
  helper(
    "instr",
    "Finds the nth occurrence; a negative start searches backwards.",
    expression("instr(source text, sought text)", "integer", "IMMUTABLE", "strpos(source, sought)"),
    procedural(
      "instr(source text, sought text, start integer, nth integer DEFAULT 1)",
      "integer",
      "IMMUTABLE STRICT",
      `
DECLARE
  place integer := CASE WHEN start < 0 THEN length(source) + start + 1 ELSE start END;
BEGIN
  IF nth < 1 THEN RAISE 'ORA-01428: argument ''%'' is out of range', nth; END IF;
  WHILE place BETWEEN 1 AND length(source) LOOP
    IF substr(source, place, length(sought)) = sought THEN
      nth := nth - 1;
      IF nth = 0 THEN RETURN place; END IF;
    END IF;
    place := place + sign(start);
  END LOOP;
  RETURN 0;
END`,
    ),
  ),
  helper(
    "replace",
    "A NULL replacement deletes, and a NULL search changes nothing.",
    expression(
      "replace(source text, sought text, substitute text DEFAULT NULL)",
      "text",
      "IMMUTABLE",
      "NULLIF(replace(source, COALESCE(sought, ''), COALESCE(substitute, '')), '')",
    ),
  ),
  ...["lpad", "rpad"].map((name) =>
    helper(
      name,
      "A width below 1 gives NULL.",
      expression(
        `${name}(source text, width integer, fill text DEFAULT ' ')`,
        "text",
        "IMMUTABLE",
        `NULLIF(${name}(source, width, fill), '')`,
      ),
    ),
  ),
  helper(
    "length",
    "Counts a CHAR's padding too.",
    expression("length(source text)", "integer", "IMMUTABLE", "length(source)"),
    expression("length(source bpchar)", "integer", "IMMUTABLE", "length(textin(bpcharout(source)))"),
    expression("length(source bytea)", "integer", "IMMUTABLE", "length(source)"),
    expression("length(source numeric)", "integer", "STABLE", "length(ora.to_char(source))"),
  ),
  helper(
    "equals",
    "Compares a column with a VARCHAR2, for which a CHAR's padding counts.",
    expression("equals(one text, other text)", "boolean", "IMMUTABLE", "one = other"),
    expression(
      "equals(one bpchar, other text)",
      "boolean",
      "IMMUTABLE",
      "one = other::bpchar AND octet_length(one) = octet_length(other)",
    ),
    expression("equals(one numeric, other text)", "boolean", "STABLE", "one = ora.to_number(other)"),
    expression("equals(one timestamp, other text)", "boolean", "STABLE", "one = ora.to_date(other)"),
  ),
  helper(
    "chr",
    "Text cannot hold a NUL, so U+0001 stands for it.",
    expression(
      "chr(code integer)",
      "text",
      "IMMUTABLE",
      `chr(CASE code WHEN 0 THEN ${NUL_STAND_IN.charCodeAt(0)} ELSE code END)`,
    ),
  ),
  helper(
    "hextoraw",
    "Takes an odd number of digits too.",
    expression(
      "hextoraw(digits text)",
      "bytea",
      "IMMUTABLE",
      "decode(repeat('0', length(digits) % 2) || digits, 'hex')",
    ),
  ),
  helper(
    "rawtohex",
    "In upper case.",
    expression("rawtohex(bytes bytea)", "text", "IMMUTABLE", "upper(encode(bytes, 'hex'))"),
    expression("rawtohex(source text)", "text", "STABLE", "ora.rawtohex(convert_to(source, 'UTF8'))"),
  ),
  helper(
    "pattern_flags",
    "Oracle's match parameter as PostgreSQL's flags.",
    expression(
      "pattern_flags(flags text)",
      "text",
      "IMMUTABLE",
      `CASE WHEN flags ~ 'n' AND flags ~ 'm' THEN 'w' WHEN flags ~ 'n' THEN 's' WHEN flags ~ 'm' THEN 'n' ELSE 'p' END
  || translate(COALESCE(flags, ''), 'nm', '')`,
    ),
  ),
  helper(
    "regexp_like",
    "With Oracle's flags.",
    expression(
      `regexp_like(${PATTERN}, flags text DEFAULT '')`,
      "boolean",
      "IMMUTABLE",
      "regexp_like(source, pattern, ora.pattern_flags(flags))",
    ),
  ),
  helper(
    "regexp_count",
    "With Oracle's flags.",
    expression(
      `regexp_count(${PATTERN}, start integer DEFAULT 1, flags text DEFAULT '')`,
      "integer",
      "IMMUTABLE",
      "regexp_count(source, pattern, start, ora.pattern_flags(flags))",
    ),
  ),
  helper(
    "regexp_instr",
    "With Oracle's flags.",
    expression(
      `regexp_instr(${PATTERN}, start integer DEFAULT 1, nth integer DEFAULT 1, past integer DEFAULT 0,\n  flags text DEFAULT '', part integer DEFAULT 0)`,
      "integer",
      "IMMUTABLE",
      "regexp_instr(source, pattern, start, nth, past, ora.pattern_flags(flags), part)",
    ),
  ),
  helper(
    "regexp_substr",
    "With Oracle's flags; an empty match is NULL.",
    expression(
      `regexp_substr(${PATTERN}, start integer DEFAULT 1, nth integer DEFAULT 1,\n  flags text DEFAULT '', part integer DEFAULT 0)`,
      "text",
      "IMMUTABLE",
      "NULLIF(regexp_substr(source, pattern, start, nth, ora.pattern_flags(flags), part), '')",
    ),
  ),
  helper(
    "regexp_replace",
    "Replaces every match unless told which.",
    expression(
      `regexp_replace(${PATTERN}, substitute text DEFAULT NULL, start integer DEFAULT 1,\n  nth integer DEFAULT 0, flags text DEFAULT '')`,
      "text",
      "IMMUTABLE",
      `CASE WHEN pattern IS NULL THEN source
  ELSE NULLIF(regexp_replace(source, pattern, COALESCE(substitute, ''), start, nth, ora.pattern_flags(flags)), '') END`,
    ),
  ),
];
