import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

/** How a NUL is stored, since PostgreSQL's text cannot hold one. */
export const NUL_STAND_IN = "\u0001";

const AT_LEAST = `
BEGIN
  IF amount < lowest THEN RAISE 'ORA-01428: argument ''%'' is out of range', amount; END IF;
  RETURN amount;
END`;

const ONE_CHARACTER = `
BEGIN
  IF length(source) > 1 THEN RAISE 'ORA-30001: trim set should have only one character'; END IF;
  RETURN source;
END`;

const INSTR = `
DECLARE
  place integer := start;
  hit integer;
BEGIN
  nth := ora.at_least(nth, 1);
  IF start < 0 THEN
    place := ora.instr(reverse(source), reverse(sought), GREATEST(1 - start - length(sought), 1), nth);
    RETURN CASE place WHEN 0 THEN 0 ELSE length(source) - place - length(sought) + 2 END;
  END IF;
  FOR occurrence IN 1 .. nth LOOP
    hit := strpos(substr(source, place), sought);
    IF hit = 0 OR start = 0 THEN RETURN 0; END IF;
    place := place + hit;
  END LOOP;
  RETURN place - 1;
END`;

/** A vowel is 0, which parts two equal digits. H and W have no digit, and so do not. */
const SOUNDEX = String.raw`
DECLARE
  letters text := regexp_replace(upper(source COLLATE "C"), '^[^A-Z]+', '');
  digits text := translate(regexp_replace(letters, '^[HW]|[^A-Z]', 'A', 'g'), 'BFPVCGJKQSXZDTLMNRAEIOUYHW', '111122222222334556000000');
BEGIN
  RETURN rpad(NULLIF(left(letters, 1), '') || replace(substr(regexp_replace(digits, '(.)\1+', '\1', 'g'), 2), '0', ''), 4, '0');
END`;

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
    "at_least",
    "Refuses an argument that is too small.",
    procedural("at_least(amount integer, lowest integer)", "integer", "IMMUTABLE STRICT", AT_LEAST),
  ),
  helper(
    "one_character",
    "Refuses more than one character to TRIM.",
    procedural("one_character(source text)", "text", "IMMUTABLE STRICT", ONE_CHARACTER),
  ),
  helper(
    "instr",
    "Finds the nth occurrence; a negative start searches backwards.",
    expression("instr(source text, sought text)", "integer", "IMMUTABLE", "strpos(source, sought)"),
    procedural(
      "instr(source text, sought text, start integer, nth integer DEFAULT 1)",
      "integer",
      "IMMUTABLE STRICT",
      INSTR,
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
    "ascii",
    "The code of the first character, and 0 for what stands for a NUL.",
    expression(
      "ascii(source text)",
      "integer",
      "IMMUTABLE",
      `COALESCE(NULLIF(ascii(source), ${NUL_STAND_IN.charCodeAt(0)}), 0 * length(source))`,
    ),
  ),
  helper(
    "soundex",
    "Knuth's code for a name's sound.",
    procedural("soundex(source text)", "text", "IMMUTABLE STRICT", SOUNDEX),
  ),
];
