import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

/** A colon before the name keeps PostgreSQL from reading it as an abbreviation or a POSIX rule. */
const ZONE = `
DECLARE
  part text[] := regexp_match(zone, '^ *([-+]?)([0-9]{1,2}):([0-9]{1,2}) *$');
  name text := CASE upper(btrim(zone)) WHEN 'PST' THEN 'PST8PDT' WHEN 'CST' THEN 'CST6CDT' ELSE btrim(zone) END;
BEGIN
  IF part IS NOT NULL THEN
    IF (part[1] || part[2])::integer NOT BETWEEN -15 AND 15 THEN RAISE 'ORA-01874: time zone hour must be between -15 and 15'; END IF;
    IF part[3]::integer > 59 THEN RAISE 'ORA-01875: time zone minute must be between -59 and 59'; END IF;
    RETURN 'UTC' || CASE part[1] WHEN '-' THEN '+' ELSE '-' END || part[2] || ':' || part[3];
  END IF;
  BEGIN
    PERFORM timezone(':' || name, timestamp '2000-01-01');
  EXCEPTION WHEN invalid_parameter_value THEN
    RAISE 'ORA-01882: timezone region not found';
  END;
  RETURN ':' || name;
END`;

const FROM_TZ = `
BEGIN
  zone := ora.time_zone(zone);
  IF moment AT TIME ZONE zone AT TIME ZONE zone <> moment THEN
    RAISE 'ORA-01878: specified field not found in datetime or interval';
  END IF;
  RETURN moment AT TIME ZONE zone;
END`;

const ISO_8601 = `
DECLARE
  part text[] := regexp_match(source, '^([0-9]{4}-[0-9]{2}-[0-9]{2})(?:T([0-9:]{8}(?:[.][0-9]+)?)(?:Z|([-+][0-9:]{5}))?)?$');
BEGIN
  IF part IS NULL THEN RAISE 'ORA-01861: literal does not match format string'; END IF;
  RETURN ora.from_tz(ora.to_timestamp(concat_ws(' ', part[1], part[2]), 'YYYY-MM-DD HH24:MI:SS.FF'), COALESCE(part[3], '0:0'));
END`;

/** The hours by which the standard time of each of NEW_TIME's zones is behind Greenwich. */
const HOURS_BEHIND = { A: 4, E: 5, C: 6, M: 7, P: 8, Y: 9, H: 10, B: 11 };

function hoursBehind(zone: string): string {
  const cases = Object.entries(HOURS_BEHIND).map(
    ([initial, hours]) => `WHEN '${initial}ST' THEN ${hours} WHEN '${initial}DT' THEN ${hours - 1}`,
  );
  return `CASE upper(${zone}) WHEN 'GMT' THEN 0 WHEN 'NST' THEN 3.5\n    ${cases.join("\n    ")} END`;
}

const NEW_TIME = `
DECLARE
  hours numeric := ${hoursBehind("zone")} - ${hoursBehind("new_zone")};
BEGIN
  IF hours IS NULL THEN RAISE 'ORA-01857: not a valid time zone'; END IF;
  RETURN ora.seconds_later(moment, hours * 3600);
END`;

export const timeZoneHelpers = (): HelperDefinition[] => [
  helper(
    "time_zone",
    "Oracle's region or offset, as AT TIME ZONE takes it.",
    procedural("time_zone(zone text)", "text", "IMMUTABLE STRICT", ZONE),
  ),
  helper(
    "offset_text",
    "An offset from UTC, such as +05:30.",
    expression(
      "offset_text(shift interval)",
      "text",
      "STABLE",
      "CASE WHEN shift < '0' THEN to_char(-shift, '-HH24:MI') ELSE to_char(shift, '+HH24:MI') END",
    ),
  ),
  helper(
    "session_zone",
    "SESSIONTIMEZONE: a region once ALTER SESSION has named one, otherwise the offset.",
    expression(
      "session_zone()",
      "text",
      "STABLE",
      `CASE WHEN current_setting('ora.server_zone', true) <> '' AND current_setting('TimeZone') !~ '^(UTC|GMT)?[-+<0-9]'
  THEN current_setting('TimeZone') ELSE ora.offset_text(make_interval(secs => extract(timezone FROM statement_timestamp()))) END`,
    ),
  ),
  helper(
    "from_tz",
    "The moment at which a zone's clocks show this time.",
    procedural("from_tz(moment timestamp, zone text)", "timestamptz", "IMMUTABLE STRICT", FROM_TZ),
  ),
  helper(
    "tz_offset",
    "A zone's offset now.",
    expression(
      "tz_offset(zone text)",
      "text",
      "STABLE",
      "ora.offset_text(timezone(ora.time_zone(zone), statement_timestamp()) - timezone('UTC', statement_timestamp()))",
    ),
  ),
  helper(
    "sys_extract_utc",
    "The time in UTC.",
    expression("sys_extract_utc(moment timestamptz)", "timestamp", "IMMUTABLE", "moment AT TIME ZONE 'UTC'"),
  ),
  helper(
    "to_utc_timestamp_tz",
    "Reads ISO 8601, in UTC unless it has an offset.",
    procedural("to_utc_timestamp_tz(source text)", "timestamptz", "STABLE STRICT", ISO_8601),
  ),
  helper(
    "new_time",
    "From one American zone to another.",
    procedural("new_time(moment timestamp, zone text, new_zone text)", "timestamp", "IMMUTABLE STRICT", NEW_TIME),
  ),
];
