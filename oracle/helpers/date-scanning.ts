import { ROMAN_MONTHS, WHOLE_MASKS } from "../formats/date-text.ts";
import { YEAR_OUT_OF_RANGE } from "./date-arithmetic.ts";

/** The elements that stand for a whole mask, as they are read. */
const LONGER_FORMS = Object.entries(WHOLE_MASKS)
  .map(([key, mask]) => `WHEN '${key}' THEN '${mask.replaceAll("fm", "")}'`)
  .join(" ");

/** Refuses an element that cannot be read, or not beside those `seen`. */
const CHECK_ELEMENT = `
    IF key ~ '^(I|W|Q|S?CC|S?YEAR)|[^N]TH$|SP$' THEN RAISE 'ORA-01820: format code cannot appear in date input format'; END IF;
    IF key LIKE 'TZ%' AND kind <> 'zoned' THEN RAISE 'ORA-01821: date format not recognized'; END IF;
    field := CASE WHEN key ~ '^(S?Y|RR)' THEN 'year' WHEN key IN ('MM', 'MON', 'MONTH', 'RM') THEN 'month'
      WHEN key LIKE 'HH%' THEN 'hour' WHEN key IN ('D', 'DY', 'DAY') THEN 'weekday'
      WHEN key IN ('AM', 'PM', 'A.M.', 'P.M.') THEN 'meridian' WHEN key IN ('AD', 'BC', 'A.D.', 'B.C.') THEN 'era' ELSE key END;
    IF field = ANY (seen) THEN
      RAISE '%', COALESCE(CASE WHEN key <> ALL (seen) THEN CASE field
        WHEN 'year' THEN 'ORA-01812: year may only be specified once'
        WHEN 'hour' THEN 'ORA-01813: hour may only be specified once'
        WHEN 'month' THEN 'ORA-01816: month may only be specified once'
        WHEN 'weekday' THEN 'ORA-01817: day of week may only be specified once' END END, 'ORA-01810: format code appears twice');
    END IF;
    seen := seen || key || field;
    IF seen @> '{HH24,meridian}' THEN RAISE 'ORA-01818: ''HH24'' precludes use of meridian indicator'; END IF;
    IF seen @> '{SYYYY,era}' THEN RAISE 'ORA-01819: signed year precludes use of BC/AD'; END IF;`;

/** Sets `piece` to the start of `rest` that the element takes, and `amount` to its value. */
const TAKE_PIECE = String.raw`
    IF key IN ('MON', 'MONTH', 'RM', 'DAY', 'DY') OR (key = 'MM' AND NOT exact AND rest ~ '^[[:alpha:]]') THEN
      SELECT (entry.position - 1) % 19 + 1, entry.name INTO amount, piece
        FROM unnest(CASE key WHEN 'RM' THEN string_to_array('${ROMAN_MONTHS}', ' ')
          ELSE ora.calendar_names(language, false) || ora.calendar_names(language, true) END) WITH ORDINALITY entry (name, position)
       WHERE starts_with(ora.upper(rest), ora.upper(entry.name)) AND ((entry.position - 1) % 19 < 12) = (field = 'month')
       ORDER BY length(entry.name) DESC LIMIT 1;
      IF NOT FOUND AND field = 'month' THEN RAISE 'ORA-01843: not a valid month'; END IF;
      IF NOT FOUND THEN RAISE 'ORA-01846: not a valid day of the week'; END IF;
    ELSIF field = 'meridian' THEN
      piece := substring(upper(rest) FROM '^[AP](?:M|\.M\.)');
      IF piece IS NULL THEN RAISE 'ORA-01855: AM/A.M. or PM/P.M. required'; END IF;
    ELSIF field = 'era' THEN
      piece := substring(upper(rest) FROM '^(?:AD|BC|A\.D\.|B\.C\.)');
      IF piece IS NULL THEN RAISE 'ORA-01856: BC/B.C. or AD/A.D. required'; END IF;
    ELSIF key IN ('TZR', 'TZD', 'TZH') THEN
      piece := substring(rest FROM CASE key WHEN 'TZH' THEN '^[-+]?[0-9]{1,2}' ELSE '^(?:[-+]?[0-9]+:[0-9]+|[A-Za-z][-+/_A-Za-z0-9]*)' END);
      IF piece IS NULL THEN RAISE 'ORA-01857: not a valid time zone'; END IF;
    ELSE
      IF key = 'SYYYY' AND rest ~ '^[-+ ]' THEN
        before_christ := rest LIKE '-%';
        rest := substr(rest, 2);
      ELSIF key = 'Y,YYY' THEN
        rest := regexp_replace(rest, '^([0-9]),', '\1');
      END IF;
      width := CASE WHEN key = 'J' THEN 7 WHEN key LIKE 'FF%' THEN 9 WHEN key LIKE 'HH%' OR key = 'TZM' THEN 2
        WHEN key IN ('SYYYY', 'Y,YYY') THEN 4
        WHEN key IN ('YY', 'RR') AND NOT exact AND COALESCE(elements[place + 1], '') !~* '^[A-Z]' THEN 4 ELSE length(key) END;
      piece := left(substring(rest FROM '^[0-9]+'), width);
      IF piece IS NULL AND field = 'year' THEN ${YEAR_OUT_OF_RANGE}; END IF;
      IF piece IS NULL AND field = 'month' THEN RAISE 'ORA-01843: not a valid month'; END IF;
      IF piece IS NULL THEN RAISE 'ORA-01858: a non-numeric character was found where a numeric was expected'; END IF;
      IF exact AND padded AND length(piece) < width AND key NOT LIKE 'FF%' THEN
        RAISE 'ORA-01862: the numeric value does not match the length of the format item';
      END IF;
      amount := piece;
    END IF;`;

const KEEP_FIELD = `
    CASE
      WHEN key LIKE 'RR%' AND length(piece) <= 2 THEN
        year := (this_year + 50) / 100 * 100 + amount - CASE WHEN amount >= 50 THEN 100 ELSE 0 END;
      WHEN key IN ('Y', 'YY', 'YYY') AND length(piece) <= length(key) THEN year := this_year - this_year % (10 ^ length(key))::integer + amount;
      WHEN field = 'year' THEN year := amount;
      WHEN field = 'month' THEN month := amount;
      WHEN field = 'hour' THEN hour := amount; twelve_hours := key <> 'HH24';
      WHEN key = 'DD' THEN day := amount;
      WHEN key = 'MI' THEN minute := amount;
      WHEN key = 'SS' THEN second := amount;
      WHEN key = 'DDD' THEN day_of_year := amount;
      WHEN key = 'J' THEN result := ora.julian_date(amount);
      WHEN key = 'SSSSS' THEN second_of_day := amount;
      WHEN key LIKE 'FF%' THEN fraction := CASE kind WHEN 'date' THEN '0' ELSE '0.' || left(piece, 6) END;
      WHEN field = 'weekday' THEN weekday := CASE key WHEN 'D' THEN amount ELSE amount - 12 END;
      WHEN field = 'meridian' THEN afternoon := piece LIKE 'P%';
      WHEN field = 'era' THEN before_christ := piece LIKE 'B%';
      WHEN key = 'TZR' THEN zone := piece;
      WHEN key = 'TZH' THEN zone := piece || ':0';
      WHEN key = 'TZM' THEN zone := split_part(COALESCE(zone, '0'), ':', 1) || ':' || piece;
      ELSE NULL;
    END CASE;
    IF year = 0 OR (before_christ AND year > 4712) THEN ${YEAR_OUT_OF_RANGE}; END IF;
    IF month NOT BETWEEN 1 AND 12 THEN RAISE 'ORA-01843: not a valid month'; END IF;
    IF day NOT BETWEEN 1 AND 31 THEN RAISE 'ORA-01847: day of month must be between 1 and last day of month'; END IF;
    IF weekday NOT BETWEEN 1 AND 7 THEN RAISE 'ORA-01846: not a valid day of the week'; END IF;
    IF twelve_hours AND hour NOT BETWEEN 1 AND 12 THEN RAISE 'ORA-01849: hour must be between 1 and 12'; END IF;
    IF hour > 23 THEN RAISE 'ORA-01850: hour must be between 0 and 23'; END IF;
    IF minute > 59 THEN RAISE 'ORA-01851: minutes must be between 0 and 59'; END IF;
    IF second > 59 THEN RAISE 'ORA-01852: seconds must be between 0 and 59'; END IF;
    IF second_of_day > 86399 THEN RAISE 'ORA-01853: seconds in day must be between 0 and 86399'; END IF;`;

/** A field that was not read is NULL, and so conflicts with nothing. */
const COMBINE_FIELDS = `
  IF before_christ THEN year := -year; END IF;
  IF result IS NULL AND day_of_year IS NOT NULL THEN
    result := make_date(COALESCE(year, this_year), 1, 1) + day_of_year - 1;
    IF extract(doy FROM result) <> day_of_year THEN RAISE 'ORA-01848: day of year must be between 1 and 365 (366 for leap year)'; END IF;
  ELSIF result IS NULL THEN
    result := make_date(COALESCE(year, this_year), COALESCE(month, extract(month FROM ora.now())::integer), 1) + COALESCE(day, 1) - 1;
    IF extract(day FROM result) <> day THEN RAISE 'ORA-01839: date not valid for month specified'; END IF;
  END IF;
  IF extract(year FROM result) <> year THEN RAISE 'ORA-01831: year conflicts with Julian date'; END IF;
  IF extract(doy FROM result) <> day_of_year THEN RAISE 'ORA-01832: day of year conflicts with Julian date'; END IF;
  IF extract(month FROM result) <> month THEN RAISE 'ORA-01833: month conflicts with Julian date'; END IF;
  IF extract(day FROM result) <> day THEN RAISE 'ORA-01834: day of month conflicts with Julian date'; END IF;
  IF weekday IS NOT NULL AND (ora.julian_day(result) + 1) % 7 + 1 <> weekday THEN
    RAISE 'ORA-01835: day of week conflicts with Julian date';
  END IF;
  IF afternoon IS NOT NULL AND (hour IS NOT NULL OR second_of_day IS NULL) THEN
    hour := COALESCE(hour, 0) % 12 + CASE WHEN afternoon THEN 12 ELSE 0 END;
  END IF;
  IF second_of_day / 3600 <> hour THEN RAISE 'ORA-01836: hour conflicts with seconds in day'; END IF;
  IF second_of_day / 60 % 60 <> minute THEN RAISE 'ORA-01837: minutes of hour conflicts with seconds in day'; END IF;
  IF second_of_day % 60 <> second THEN RAISE 'ORA-01838: seconds of minute conflicts with seconds in day'; END IF;
  result := result + make_interval(secs => fraction
    + COALESCE(second_of_day, COALESCE(hour, 0) * 3600 + COALESCE(minute, 0) * 60 + COALESCE(second, 0)));`;

/** Reads `source` by any `mask`. `kind` is date, timestamp or zoned; the last gives the time in UTC. */
export const SCAN_DATE = `
DECLARE
  elements text[] := ora.mask_elements(mask);
  this_year integer := extract(year FROM ora.now());
  rest text := rtrim(source);
  exact boolean := false;
  padded boolean := true;
  seen text[] := '{}';
  key text; field text; piece text; width integer; amount integer;
  year integer; month integer; day integer; day_of_year integer; weekday integer; before_christ boolean;
  hour integer; minute integer; second integer; second_of_day integer; fraction numeric := 0;
  afternoon boolean; twelve_hours boolean; zone text;
  result timestamp;
BEGIN
  IF mask ~* 'D[LS]|TS' THEN
    elements := ora.mask_elements(string_agg(CASE upper(element) ${LONGER_FORMS} ELSE element END, ''))
      FROM unnest(elements) element;
  END IF;
  FOR place IN 1 .. cardinality(elements) LOOP
    key := upper(elements[place]);
    exact := exact <> (key = 'FX');
    padded := padded <> (key = 'FM');
    CONTINUE WHEN key IN ('FM', 'FX');
    IF rest = '' THEN
      CONTINUE WHEN NOT exact AND place > 1 AND key !~ '^(S?Y|R|MM|MON|DD|J)';
      IF key ~ '^(Y|RR)' AND place = 1 THEN ${YEAR_OUT_OF_RANGE}; END IF;
      RAISE 'ORA-01840: input value not long enough for date format';
    END IF;
    IF key LIKE '"%' OR (exact AND key !~ '^[A-WYZ]') THEN
      piece := CASE key WHEN 'X' THEN left(ora.numeric_characters(), 1) ELSE btrim(key, '"') END;
      IF NOT starts_with(upper(rest), piece) THEN RAISE 'ORA-01861: literal does not match format string'; END IF;
      rest := substr(rest, length(piece) + 1);
      CONTINUE;
    ELSIF key !~ '^[A-WYZ]' THEN
      CONTINUE WHEN key <> '-' AND upper(elements[place + 1]) IN ('SYYYY', 'TZH', 'TZR') AND rest ~ '^[-+][0-9]';
      rest := regexp_replace(rest, CASE key WHEN ' ' THEN '^[^[:alnum:]]' ELSE '^ *[^[:alnum:]]' END, '');
      CONTINUE;
    END IF;${CHECK_ELEMENT}
    IF NOT exact THEN rest := ltrim(rest); END IF;
    CONTINUE WHEN key LIKE 'FF%' AND NOT exact AND rest !~ '^[0-9]' AND place < cardinality(elements);
${TAKE_PIECE}
    rest := substr(rest, length(piece) + 1);
${KEEP_FIELD}
  END LOOP;

  IF rest <> '' THEN RAISE 'ORA-01830: date format picture ends before converting entire input string'; END IF;${COMBINE_FIELDS}
  IF kind <> 'zoned' THEN RETURN result; END IF;
  RETURN COALESCE(ora.from_tz(result, zone), result::timestamptz) AT TIME ZONE 'UTC';
END`;
