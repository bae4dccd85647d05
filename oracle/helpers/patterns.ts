import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";
import { KNOWING_LETTERS, withLetterCollation } from "./letter-case.ts";

const BRACKET_ITEM = String.raw`\[:[a-z]+:\]|\[=.=\]|\[[.].[.]\]`;
/** A bracket expression, an escape or any one character. */
const TOKEN = String.raw`\[(?:\^?(?:${BRACKET_ITEM})|\^.|[^^])(?:${BRACKET_ITEM}|[^\]])*\]|\\.?|.`;

/**
 * In Oracle a backslash is itself between brackets, and before most letters it means nothing.
 * The dot is spelled out, since PostgreSQL's flag for it would also keep `[^a]` from matching a line break.
 */
const PATTERN = String.raw`
BEGIN
  IF flags ~ '[^icnmx]' THEN RAISE 'ORA-01760: illegal argument for function'; END IF;
  RETURN string_agg(CASE
      WHEN token LIKE '[_%' THEN replace(token, '\', '\\')
      WHEN token = '.' AND strpos(flags, 'n') = 0 THEN '[^\n]'
      WHEN token ~ '^\s' AND strpos(flags, 'x') > 0 THEN ''
      WHEN token = '\' THEN '\\'
      WHEN token = '\z' THEN '\Z'
      WHEN token = '\Z' THEN '(?=\n?\Z)'
      WHEN token ~ '^\\[1-9]' THEN '(?:' || token || ')'
      WHEN token ~ '^\\[^[:punct:]dDsSwWA]' THEN substr(token, 2)
      ELSE token END, '' ORDER BY place)
    FROM regexp_matches(pattern, '${TOKEN}', 'g') WITH ORDINALITY hits (hit, place), unnest(hit) token;
END`;

const PARAMETERS = "source text, pattern text";
const SEARCH = `source${KNOWING_LETTERS}, ora.pattern(pattern, COALESCE(flags, ''))`;
/** PostgreSQL would take the whole match for the first group of a pattern that has none. */
const SEARCH_FOR_PART = `${SEARCH} || CASE part WHEN 1 THEN '(){0}' ELSE '' END`;
const FLAGS = "ora.pattern_flags(flags)";
const START = "ora.at_least(start, 1)";
const NTH = "ora.at_least(nth, 1)";
const PART = "ora.at_least(part, 0)";
/** To Oracle, a backslash and an ampersand are not the whole match. */
const SUBSTITUTE = String.raw`regexp_replace(COALESCE(substitute, ''), '\\(\\)|(\\&)', '\\\1\2', 'g')`;

function matching(name: string, purpose: string, parameters: string, result: string, body: string): HelperDefinition {
  return withLetterCollation(
    helper(name, purpose, expression(`${name}(${PARAMETERS}, ${parameters})`, result, "IMMUTABLE", body)),
  );
}

export const patternHelpers = (): HelperDefinition[] => [
  helper(
    "pattern",
    "Oracle's regular expression as PostgreSQL's.",
    procedural("pattern(pattern text, flags text)", "text", "IMMUTABLE STRICT", PATTERN),
  ),
  helper(
    "pattern_flags",
    "Oracle's match parameter as PostgreSQL's flags. The pattern itself takes care of n and x.",
    expression(
      "pattern_flags(flags text)",
      "text",
      "IMMUTABLE",
      "CASE WHEN flags ~ 'm' THEN 'w' ELSE 's' END || translate(COALESCE(flags, ''), 'nmx', '')",
    ),
  ),
  matching(
    "regexp_like",
    "With Oracle's flags.",
    "flags text DEFAULT ''",
    "boolean",
    `regexp_like(${SEARCH}, ${FLAGS})`,
  ),
  matching(
    "regexp_count",
    "With Oracle's flags.",
    "start integer DEFAULT 1, flags text DEFAULT ''",
    "integer",
    `regexp_count(${SEARCH}, ${START}, ${FLAGS})`,
  ),
  matching(
    "regexp_instr",
    "With Oracle's flags.",
    "start integer DEFAULT 1, nth integer DEFAULT 1, past integer DEFAULT 0,\n  flags text DEFAULT '', part integer DEFAULT 0",
    "integer",
    `regexp_instr(${SEARCH_FOR_PART}, ${START}, ${NTH}, (ora.at_least(past, 0) > 0)::integer, ${FLAGS}, ${PART})`,
  ),
  matching(
    "regexp_substr",
    "With Oracle's flags; an empty match is NULL.",
    "start integer DEFAULT 1, nth integer DEFAULT 1,\n  flags text DEFAULT '', part integer DEFAULT 0",
    "text",
    `NULLIF(regexp_substr(${SEARCH_FOR_PART}, ${START}, ${NTH}, ${FLAGS}, ${PART}), '')`,
  ),
  matching(
    "regexp_replace",
    "Replaces every match unless told which.",
    "substitute text DEFAULT NULL, start integer DEFAULT 1,\n  nth integer DEFAULT 0, flags text DEFAULT ''",
    "text",
    `CASE WHEN pattern IS NULL THEN source
  ELSE NULLIF(regexp_replace(${SEARCH}, ${SUBSTITUTE}, ${START}, ora.at_least(nth, 0), ${FLAGS}), '') END`,
  ),
];
