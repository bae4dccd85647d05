import { expression, helper, type HelperDefinition } from "./definition.ts";

/** A letter of Latin-1, or a digit in an encoding where chr() could not make one. */
const letter = (code: number): string => `chr(CASE WHEN getdatabaseencoding() = 'UTF8'
  OR pg_encoding_max_length(pg_char_to_encoding(getdatabaseencoding())) = 1 THEN ${code} ELSE 48 END)`;

const E_ACUTE = letter(0xe9);
const SHARP_S = letter(0xdf);
const LOCALE_MAPS_LETTERS = `upper(${E_ACUTE}) <> lower(${E_ACUTE})`;

/** What else the database's locale must do as Oracle does. ICU fails both tests, and musl the first. */
const LOCALE_SERVES: Readonly<Record<string, string>> = {
  upper: `${LOCALE_MAPS_LETTERS} AND upper(${SHARP_S}) = ${SHARP_S}`,
  initcap: `${LOCALE_MAPS_LETTERS} AND initcap('a_b') = 'A_B'`,
};

/** Each is NULL unless the collation exists and suits the database's encoding. */
const SIMPLE_COLLATION = `COALESCE(to_regcollation('pg_catalog.pg_c_utf8'), to_regcollation('pg_catalog."C.utf8"'))`;
const ICU = 'pg_catalog."und-x-icu"';
const ICU_COLLATION = `to_regcollation('${ICU}')`;

/** An SQL condition: whether the helpers can change the case of letters beyond ASCII in this database. */
export const MAPS_LETTERS = `(${LOCALE_MAPS_LETTERS} OR COALESCE(${SIMPLE_COLLATION}, ${ICU_COLLATION}) IS NOT NULL)`;

/**
 * ICU makes two letters of a sharp s, U+001A of one that the encoding lacks, and has its own idea of a word.
 * So it is asked about one letter at a time.
 */
function letterByLetter(name: string, mapped: string): string {
  return `CASE WHEN source COLLATE "C" ~ '[^ -~]' THEN (
      SELECT string_agg(CASE WHEN length(mapped) = 1 AND mapped <> chr(26) THEN mapped ELSE letter END, '' ORDER BY place)
        FROM unnest(string_to_array(source COLLATE ${ICU}, NULL)) WITH ORDINALITY letters (letter, place),
          LATERAL (SELECT ${mapped}) mapping (mapped)) COLLATE "C"
    ELSE ${name}(source COLLATE "C") END`;
}

/** The body is chosen when the function is created. The plain one is best, since an index on it then serves. */
function caseMapping(name: string, mapped: string): string {
  return `DO $choice$ BEGIN EXECUTE format(
  'CREATE OR REPLACE FUNCTION ora.${name}(source text) RETURNS text LANGUAGE sql IMMUTABLE AS %L', 'SELECT ' || CASE
  WHEN ${LOCALE_SERVES[name] ?? LOCALE_MAPS_LETTERS} THEN '${name}(source)'
  WHEN ${SIMPLE_COLLATION} IS NOT NULL
    THEN format('${name}(source COLLATE %s)', ${SIMPLE_COLLATION})
  WHEN ${ICU_COLLATION} IS NOT NULL THEN $$${letterByLetter(name, mapped)}$$
  ELSE '${name}(source)' END);
END $choice$;`;
}

/** In a definition given to `withLetterCollation`, follows text in which all letters must count as letters. */
export const KNOWING_LETTERS = " COLLATE letters";

export function withLetterCollation(definition: HelperDefinition): HelperDefinition {
  const sql = `DO $choice$ BEGIN EXECUTE replace($definition$
${definition.sql}
$definition$, '${KNOWING_LETTERS}', CASE WHEN ${LOCALE_MAPS_LETTERS} THEN ''
  ELSE COALESCE(' COLLATE ' || COALESCE(${SIMPLE_COLLATION}, ${ICU_COLLATION}), '') END);
END $choice$;`;
  return { ...definition, sql };
}

const IN_A_WORD = `substr(source COLLATE ${ICU}, place::integer - 1, 1) ~ '[[:alnum:]]'`;

export const letterCaseHelpers = (): HelperDefinition[] => [
  ...["upper", "lower"].map((name) => {
    const ofChar = helper(
      name,
      "For all letters, whatever the database's locale. A CHAR stays one, with its padding.",
      expression(
        `${name}(source bpchar)`,
        "bpchar",
        "IMMUTABLE",
        `rpad(ora.${name}(source::text), length(textin(bpcharout(source))))::bpchar`,
      ),
    );
    return { ...ofChar, sql: `${caseMapping(name, `${name}(letter)`)}\n${ofChar.sql}` };
  }),
  {
    name: "initcap",
    purpose: "For all letters, whatever the database's locale. Anything but a letter or digit ends a word.",
    sql: caseMapping("initcap", `CASE WHEN ${IN_A_WORD} THEN lower(letter) ELSE upper(letter) END`),
  },
];
