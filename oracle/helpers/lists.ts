import { expression, helper, type HelperDefinition, procedural } from "./definition.ts";

const WHOLE_LIST = `
BEGIN
  IF octet_length(list) > ora.longest_text() THEN RAISE 'ORA-01489: result of string concatenation is too long'; END IF;
  RETURN list;
END`;

/** Oracle cuts between values, and leaves 24 characters for the count however long that is. */
const TRUNCATED_LIST = `
DECLARE
  texts text[] := ARRAY(SELECT ora.to_char(item) FROM unnest(items) item WHERE item IS NOT NULL);
  room integer := ora.longest_text() - octet_length(mark) - CASE WHEN counts THEN 24 ELSE 0 END;
  result text := NULLIF(array_to_string(texts, separator), '');
  kept integer := 0;
BEGIN
  IF result IS NULL OR octet_length(result) <= ora.longest_text() THEN RETURN result; END IF;
  result := '';
  WHILE octet_length(result || texts[kept + 1] || separator) <= room LOOP
    kept := kept + 1;
    result := result || texts[kept] || separator;
  END LOOP;
  RETURN NULLIF(result || mark || CASE WHEN counts THEN '(' || cardinality(texts) - kept || ')' ELSE '' END, '');
END`;

export const listHelpers = (): HelperDefinition[] => [
  helper(
    "longest_text",
    "The bytes that a VARCHAR2 holds in SQL, by Oracle's MAX_STRING_SIZE.",
    expression(
      "longest_text()",
      "integer",
      "STABLE",
      "CASE upper(current_setting('ora.max_string_size', true)) WHEN 'EXTENDED' THEN 32767 ELSE 4000 END",
    ),
  ),
  helper(
    "whole_list",
    "Refuses a result of LISTAGG that is too long.",
    procedural("whole_list(list text)", "text", "STABLE STRICT", WHOLE_LIST),
  ),
  helper(
    "truncated_list",
    "LISTAGG of the elements, with ON OVERFLOW TRUNCATE.",
    procedural(
      "truncated_list(items anyarray, separator text, mark text, counts boolean)",
      "text",
      "STABLE",
      TRUNCATED_LIST,
    ),
  ),
];
