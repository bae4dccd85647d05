/** PostgreSQL's default style, such as "1 year 2 mons" or "-1 days -02:03:04.5". */
const INTERVAL =
  /^(?:([-+]?\d+) years? ?)?(?:([-+]?\d+) mons? ?)?(?:([-+]?\d+) days? ?)?(?:([-+]?)(\d+):(\d\d):(\d\d)(?:\.(\d+))?)?$/;

const MICROSECONDS = 1_000_000n;

const twoDigits = (value: number | bigint): string => String(value).padStart(2, "0");

/**
 * Prints a PostgreSQL interval as Oracle prints one of this leading precision. A zero is of the year-month kind
 * only if `inMonths` says so. Text that neither kind can hold comes back as it is.
 */
export function formatInterval(interval: string, inMonths: boolean, fractionDigits: number, leadingDigits = 2): string {
  const match = INTERVAL.exec(interval);
  if (!match) return interval;
  const [, years = 0, months = 0, days = 0, sign, hours = 0, minutes = 0, seconds = 0, fraction = ""] = match;
  const allMonths = Number(years) * 12 + Number(months);
  const time =
    BigInt(Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * MICROSECONDS +
    BigInt(fraction.padEnd(6, "0"));
  const total = BigInt(days) * 86_400n * MICROSECONDS + (sign === "-" ? -time : time);
  const lead = (amount: number | bigint): string => String(amount).padStart(leadingDigits, "0");
  if (inMonths || allMonths !== 0) {
    const size = Math.abs(allMonths);
    if (total !== 0n) return interval;
    return `${allMonths < 0 ? "-" : "+"}${lead(Math.floor(size / 12))}-${twoDigits(size % 12)}`;
  }
  const size = total < 0n ? -total : total;
  const whole = size / MICROSECONDS;
  const clock = [(whole / 3600n) % 24n, (whole / 60n) % 60n, whole % 60n].map(twoDigits).join(":");
  const decimals = String(size % MICROSECONDS)
    .padStart(6, "0")
    .slice(0, fractionDigits);
  return `${total < 0n ? "-" : "+"}${lead(whole / 86_400n)} ${clock}${decimals && `.${decimals}`}`;
}
