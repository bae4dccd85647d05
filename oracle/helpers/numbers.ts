import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

const NUMBER_MASK = String.raw`^(FM)?(S?)([$LB]*)([09,G]*)([.DV]?)([09]*)(EEEE)?([$L]?)(MI|PR|S)?$`;

const NUMBER_TEXT = `
DECLARE
  part text[] := regexp_match(upper(mask), '${NUMBER_MASK}');
  tight boolean := upper(mask) LIKE 'FM%';
  whole_mask text := part[4] || CASE part[5] WHEN 'V' THEN part[6] ELSE '' END;
  fraction_mask text := CASE part[5] WHEN 'V' THEN '' ELSE part[6] END;
  point text := CASE part[5] WHEN '.' THEN '.' WHEN 'D' THEN left(marks, 1) ELSE '' END;
  currency text := CASE WHEN part[3] ~ '[$L]' OR part[8] = '$' THEN '$' ELSE '' END;
  width integer := length(whole_mask || point || fraction_mask || currency)
    + CASE part[8] WHEN 'L' THEN 1 ELSE 0 END + CASE part[9] WHEN 'PR' THEN 2 ELSE 1 END;
  size numeric := abs(amount) * CASE part[5] WHEN 'V' THEN 10::numeric ^ length(part[6]) ELSE 1 END;
  exponent text := '';
  digits text;
  fraction text;
  result text := '';
BEGIN
  IF upper(mask) ~ '^(FM)?TM9?$' THEN RETURN ora.shortest_text(amount, marks); END IF;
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
  IF part IS NULL THEN RAISE 'ORA-01481: invalid number format model'; END IF;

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
  digits := lpad(digits, GREATEST(length(digits), length(ltrim(translate(whole_mask, ',G', ''), '9'))), '0');

  FOR place IN REVERSE length(whole_mask) .. 1 LOOP
    EXIT WHEN digits = '';
    CASE substr(whole_mask, place, 1)
      WHEN ',' THEN result := ',' || result;
      WHEN 'G' THEN result := substr(marks, 2, 1) || result;
      ELSE result := right(digits, 1) || result; digits := left(digits, -1);
    END CASE;
  END LOOP;
  result := currency || result || point || fraction || exponent || CASE part[8] WHEN 'L' THEN '$' ELSE '' END;
  result := CASE
    WHEN part[2] = 'S' THEN CASE WHEN amount < 0 THEN '-' ELSE '+' END || result
    WHEN part[9] = 'S' THEN result || CASE WHEN amount < 0 THEN '-' ELSE '+' END
    WHEN amount >= 0 THEN result || CASE WHEN part[9] IS NULL OR tight THEN '' ELSE ' ' END
    WHEN part[9] = 'MI' THEN result || '-'
    WHEN part[9] = 'PR' THEN '<' || result || '>'
    ELSE '-' || result END;
  RETURN CASE WHEN tight THEN result ELSE lpad(result, width) END;
END`;

const READ_PLAIN = String.raw`
DECLARE
  plain text := translate(source, left(ora.numeric_characters(), 1) || '.', '.,');
BEGIN
  IF plain !~ '^ *[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})? *$' THEN RAISE 'ORA-01722: invalid number'; END IF;
  RETURN plain::numeric;
END`;

const READ_MASKED = String.raw`
DECLARE
  part text[] := regexp_match(upper(mask), '${NUMBER_MASK}');
  point text := CASE part[5] WHEN '.' THEN '.' WHEN 'D' THEN left(marks, 1) END;
  separator text := CASE WHEN part[4] LIKE '%,%' THEN ',' WHEN part[4] LIKE '%G%' THEN substr(marks, 2, 1) ELSE '' END;
  rest text := btrim(source);
  negative boolean := rest ~ '^-|-$|^<.*>$';
  whole text;
  fraction text;
  result numeric := 0;
BEGIN
  IF upper(mask) ~ '^(FM)?0*X+$' THEN
    IF rest !~* '^[0-9a-f]+$' OR length(rest) > length(replace(upper(mask), 'FM', '')) THEN RAISE 'ORA-01722: invalid number'; END IF;
    FOR place IN 1 .. length(rest) LOOP
      result := result * 16 + strpos('123456789abcdef', lower(substr(rest, place, 1)));
    END LOOP;
    RETURN result;
  END IF;
  IF part IS NULL THEN RAISE 'ORA-01481: invalid number format model'; END IF;
  IF part[7] IS NOT NULL THEN RETURN replace(rest, COALESCE(point, '.'), '.')::numeric; END IF;
  rest := regexp_replace(rest, CASE part[9] WHEN 'PR' THEN '^<|>$' WHEN 'MI' THEN '-$' WHEN 'S' THEN '[-+]$' ELSE '^[-+]' END, '', 'g');
  IF part[3] || part[8] ~ '[$L]' THEN rest := btrim(rest, '$'); END IF;
  whole := replace(split_part(rest, COALESCE(point, ''), 1), separator, '');
  fraction := substr(rest, length(split_part(rest, COALESCE(point, ''), 1)) + 2);
  IF whole || fraction !~ '^[0-9]+$' OR length(whole) > length(translate(part[4], ',G', '')) OR length(fraction) > length(part[6])
  THEN RAISE 'ORA-01722: invalid number'; END IF;
  RETURN (CASE WHEN negative THEN '-' ELSE '' END || whole || '.' || fraction)::numeric;
END`;

export const numberHelpers = (): HelperDefinition[] => [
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
    expression(
      "shortest_text(amount numeric, marks text)",
      "text",
      "IMMUTABLE",
      String.raw`replace(regexp_replace(trim_scale(amount)::text, '^(-?)0[.]', '\1.'), '.', left(marks, 1))`,
    ),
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
      "CASE WHEN source ~ '^ *-?[0-9]+ *$' THEN source::numeric ELSE ora.scan_number(source) END",
    ),
    expression("to_number(source numeric)", "numeric", "IMMUTABLE", "source"),
    expression(
      "to_number(source text, mask text, marks text DEFAULT NULL)",
      "numeric",
      "STABLE",
      "ora.read_number(source, mask, COALESCE(marks, ora.numeric_characters()))",
    ),
  ),
  helper(
    "mod",
    "A divisor of 0 leaves the number as it is.",
    expression(
      "mod(amount numeric, divisor numeric)",
      "numeric",
      "IMMUTABLE",
      "CASE divisor WHEN 0 THEN amount ELSE mod(amount, NULLIF(divisor, 0)) END",
    ),
  ),
  helper(
    "remainder",
    "The distance from the nearest multiple, which in a tie is the even one.",
    expression(
      "remainder(amount numeric, divisor numeric)",
      "numeric",
      "IMMUTABLE",
      `mod(amount, divisor) - CASE
  WHEN abs(2 * mod(amount, divisor)) > abs(divisor) OR abs(2 * mod(amount, divisor)) = abs(divisor) AND mod(div(amount, divisor), 2) <> 0
  THEN sign(amount) * abs(divisor) ELSE 0 END`,
    ),
  ),
  helper(
    "dbms_random_value",
    "From the lower limit up to, but not including, the upper one.",
    expression(
      "dbms_random_value(low numeric DEFAULT 0, high numeric DEFAULT 1)",
      "numeric",
      "VOLATILE",
      "low + (high - low) * floor(random() * 1e15)::bigint * 1e-15",
    ),
  ),
  helper(
    "bitand",
    "On the whole parts of two numbers.",
    expression(
      "bitand(one numeric, other numeric)",
      "bigint",
      "IMMUTABLE",
      "trunc(one)::bigint & trunc(other)::bigint",
    ),
  ),
];
