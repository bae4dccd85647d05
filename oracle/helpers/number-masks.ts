import { DIGIT_MASK, DIGIT_MASK_FAULT } from "../formats/masks.ts";
import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

const INVALID_NUMBER = "RAISE 'ORA-01722: invalid number'";

/** Declares the parts of a mask, and what its symbols stand for. */
const MASK_PARTS = `
  part text[] := regexp_match(upper(mask), '${DIGIT_MASK}');
  separators text := CASE WHEN marks ILIKE '%NLS%' THEN COALESCE(ora.number_setting(marks, 'numeric_characters'), '.,') ELSE marks END;
  currency_element text := substring(upper(mask) FROM '[$LCU]');
  currency text := CASE currency_element WHEN '$' THEN '$' ELSE COALESCE(ora.currency(currency_element, marks), '') END;
  point text := CASE WHEN part[5] IN ('', 'V') THEN '' WHEN part[5] = '.' THEN '.' WHEN part[5] = 'D' THEN left(separators, 1) ELSE currency END;`;

const CHECK_MASK = `IF part IS NULL OR upper(mask) ~ '${DIGIT_MASK_FAULT}' THEN RAISE 'ORA-01481: invalid number format model'; END IF;`;

const PLAIN =
  "CASE WHEN abs(amount) < 1 THEN replace(trim_scale(amount)::text, '0.', '.') ELSE trim_scale(amount)::text END";

/** Oracle has 40 characters for a number. It keeps as many digits as fit, with an exponent if that shows more. */
const SHORTEST_TEXT = `
DECLARE
  result text := ${PLAIN};
  size integer;
BEGIN
  IF length(result) > 40 THEN
    size := length(split_part(result, '.', 1));
    IF size <= 40 AND abs(amount) >= 1e-5 THEN RETURN ora.shortest_text(round(amount, GREATEST(39 - size, 0)), marks); END IF;
    size := length(ltrim(to_char(amount, '9.' || repeat('9', 34) || 'EEEE')));
    result := upper(ltrim(to_char(amount, '9.' || repeat('9', 74 - size) || 'EEEE')));
  END IF;
  RETURN replace(result, '.', left(marks, 1));
END`;

const NUMBER_TEXT = `
DECLARE${MASK_PARTS}
  tight boolean := upper(mask) LIKE 'FM%';
  whole_mask text := part[4] || CASE part[5] WHEN 'V' THEN part[6] ELSE '' END;
  fraction_mask text := CASE part[5] WHEN 'V' THEN '' ELSE part[6] END;
  width integer := length(whole_mask || fraction_mask) + (part[5] IN ('.', 'D'))::integer + CASE part[9] WHEN 'PR' THEN 2 ELSE 1 END
    + CASE WHEN currency_element IS NULL THEN 0 WHEN currency_element = '$' THEN 1 WHEN currency_element = 'C' THEN 7 ELSE 10 END;
  size numeric := abs(amount) * CASE part[5] WHEN 'V' THEN 10::numeric ^ length(part[6]) ELSE 1 END;
  exponent text := '';
  digits text;
  fraction text;
  result text := '';
BEGIN
  IF upper(mask) ~ '^(FM)?TM[9E]?$' THEN
    result := ${PLAIN};
    IF mask ILIKE '%E' OR length(result) > 64 THEN
      result := regexp_replace(ltrim(to_char(amount, '9.' || repeat('9', 39) || 'EEEE')), '[.]?0*e', 'E');
    END IF;
    RETURN replace(result, '.', left(separators, 1));
  END IF;
  IF upper(mask) IN ('RN', 'FMRN') THEN
    RETURN to_char(LEAST(GREATEST(round(amount), 0), 4000), CASE WHEN tight THEN 'FM' ELSE '' END || CASE WHEN mask LIKE '%r_' THEN 'rn' ELSE 'RN' END);
  END IF;
  IF upper(mask) ~ '^(FM)?0*X+$' THEN
    width := length(mask) - CASE WHEN tight THEN 2 ELSE 0 END;
    size := round(amount);
    LOOP
      result := to_hex(mod(size, 16)::integer) || result;
      size := div(size, 16);
      EXIT WHEN size <= 0;
    END LOOP;
    IF amount < 0 OR length(result) > width THEN RETURN repeat('#', width + 1); END IF;
    IF mask LIKE '%0%' THEN result := lpad(result, width, '0'); END IF;
    IF mask LIKE '%X' THEN result := upper(result); END IF;
    RETURN CASE WHEN tight THEN result ELSE lpad(result, width + 1) END;
  END IF;
  ${CHECK_MASK}
  IF abs(amount) >= 'Infinity' THEN RETURN repeat('#', width); END IF;

  IF part[7] IS NOT NULL THEN
    digits := ltrim(to_char(size, '9.' || repeat('9', length(fraction_mask)) || 'EEEE'));
    exponent := 'E' || split_part(digits, 'e', 2);
    size := split_part(digits, 'e', 1)::numeric;
    width := width - length(whole_mask) + 6;
    whole_mask := '9';
  END IF;
  size := round(size, length(fraction_mask));
  digits := ltrim(split_part(size::text, '.', 1), '0');
  fraction := split_part(size::text, '.', 2);
  IF length(digits) > length(translate(whole_mask, ',G', '')) THEN RETURN repeat('#', width); END IF;
  IF size = 0 AND part[3] LIKE '%B%' THEN RETURN CASE WHEN NOT tight THEN repeat(' ', width) END; END IF;
  IF tight THEN fraction := rpad(fraction, GREATEST(length(rtrim(fraction, '0')), length(rtrim(fraction_mask, '9')))); END IF;
  IF digits = '' AND fraction = '' THEN digits := '0'; END IF;
  IF digits <> '' OR part[3] NOT LIKE '%B%' THEN
    digits := lpad(digits, GREATEST(length(digits), length(ltrim(translate(whole_mask, ',G', ''), '9'))), '0');
  END IF;

  FOR place IN REVERSE length(whole_mask) .. 1 LOOP
    EXIT WHEN digits = '';
    CASE substr(whole_mask, place, 1)
      WHEN ',' THEN result := ',' || result;
      WHEN 'G' THEN result := substr(separators, 2, 1) || result;
      ELSE result := right(digits, 1) || result; digits := left(digits, -1);
    END CASE;
  END LOOP;
  result := CASE WHEN currency_element = '$' OR part[3] ~ '[LCU]' THEN currency ELSE '' END
    || result || point || fraction || exponent || CASE WHEN part[8] IN ('L', 'C', 'U') THEN currency ELSE '' END;
  result := CASE
    WHEN part[2] = 'S' THEN CASE WHEN amount < 0 THEN '-' ELSE '+' END || result
    WHEN part[9] = 'S' THEN result || CASE WHEN amount < 0 THEN '-' ELSE '+' END
    WHEN amount >= 0 THEN result || CASE WHEN part[9] IS NULL OR tight THEN '' ELSE ' ' END
    WHEN part[9] = 'MI' THEN result || '-'
    WHEN part[9] = 'PR' THEN '<' || result || '>'
    ELSE '-' || result END;
  RETURN CASE WHEN tight THEN result ELSE lpad(result, GREATEST(width, length(result))) END;
END`;

const READ_PLAIN = String.raw`
DECLARE
  plain text := translate(source, left(ora.numeric_characters(), 1) || '.', '.,');
BEGIN
  IF plain !~ '^ *[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})? *$' THEN ${INVALID_NUMBER}; END IF;
  IF length(plain) > 38 OR plain ILIKE '%e%' THEN RETURN ora.fitted(plain::numeric); END IF;
  RETURN plain::numeric;
END`;

const READ_MASKED = String.raw`
DECLARE${MASK_PARTS}
  separator text := CASE WHEN part[4] LIKE '%,%' THEN ',' WHEN part[4] LIKE '%G%' THEN substr(separators, 2, 1) ELSE '' END;
  rest text := btrim(source);
  negative boolean := rest ~ '^-|-$|^<.*>$';
  whole text;
  fraction text;
  result numeric := 0;
BEGIN
  IF upper(mask) ~ '^(FM)?0*X+$' THEN
    IF rest !~* '^[0-9a-f]+$' OR length(rest) > length(replace(upper(mask), 'FM', '')) THEN ${INVALID_NUMBER}; END IF;
    FOR place IN 1 .. length(rest) LOOP
      result := result * 16 + strpos('123456789abcdef', lower(substr(rest, place, 1)));
    END LOOP;
    RETURN result;
  END IF;
  ${CHECK_MASK}
  IF part[7] IS NOT NULL THEN
    rest := replace(rest, point, '.');
    IF rest !~* '^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)(E[-+]?[0-9]{1,3})?$' THEN ${INVALID_NUMBER}; END IF;
    RETURN ora.fitted(rest::numeric);
  END IF;
  rest := regexp_replace(rest, CASE part[9] WHEN 'PR' THEN '^<|>$' WHEN 'MI' THEN '-$' WHEN 'S' THEN '[-+]$' ELSE '^[-+]' END, '', 'g');
  IF starts_with(rest, currency) AND point <> currency THEN rest := substr(rest, length(currency) + 1); END IF;
  IF right(rest, length(currency)) = currency THEN rest := left(rest, length(rest) - length(currency)); END IF;
  whole := replace(split_part(rest, point, 1), separator, '');
  fraction := substr(rest, length(split_part(rest, point, 1) || point) + 1);
  IF whole || fraction !~ '^[0-9]+$' OR length(whole) > length(translate(part[4], ',G', '')) OR length(fraction) > length(part[6])
  THEN ${INVALID_NUMBER}; END IF;
  RETURN (CASE WHEN negative THEN '-' ELSE '' END || whole || '.' || fraction)::numeric;
END`;

export const numberMaskHelpers = (): HelperDefinition[] => [
  helper(
    "numeric_characters",
    "The session's decimal and group separators.",
    expression(
      "numeric_characters()",
      "text",
      "STABLE",
      "COALESCE(NULLIF(current_setting('ora.nls_numeric_characters', true), ''), '.,')",
    ),
  ),
  helper(
    "shortest_text",
    "Prints a number with no needless zeros.",
    procedural("shortest_text(amount numeric, marks text)", "text", "IMMUTABLE STRICT", SHORTEST_TEXT),
  ),
  helper(
    "number_text",
    "Prints a number by a mask.",
    procedural("number_text(amount numeric, mask text, marks text)", "text", "STABLE STRICT", NUMBER_TEXT),
  ),
  helper(
    "read_number",
    "Reads a number by a mask.",
    procedural("read_number(source text, mask text, marks text)", "numeric", "STABLE STRICT", READ_MASKED),
  ),
  helper(
    "scan_number",
    "Reads a number that has no mask.",
    procedural("scan_number(source text)", "numeric", "STABLE STRICT", READ_PLAIN),
  ),
  helper(
    "to_number",
    "Oracle's TO_NUMBER.",
    expression(
      "to_number(source text)",
      "numeric",
      "STABLE",
      "CASE WHEN source ~ '^ *-?[0-9]+ *$' AND octet_length(source) < 39 THEN source::numeric ELSE ora.scan_number(source) END",
    ),
    expression("to_number(source numeric)", "numeric", "IMMUTABLE", "source"),
    expression(
      "to_number(source text, mask text, marks text DEFAULT NULL)",
      "numeric",
      "STABLE",
      "ora.read_number(source, mask, COALESCE(marks, ora.numeric_characters()))",
    ),
  ),
];
