export const DAY_SECONDS = 86400;

export const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
export const MONTHS = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

export const floorMod = (value: number, unit: number): number => ((value % unit) + unit) % unit;
export const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

const leapDaysThrough = (year: number): number =>
  Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);

/** Days from 1970-01-01 to the first of a month. January is 0, and a month out of range carries into the year. */
export function daysBefore(givenYear: number, givenMonth: number): number {
  const year = givenYear + Math.floor(givenMonth / 12);
  const month = floorMod(givenMonth, 12);
  const leapDays = leapDaysThrough(month < 2 ? year - 1 : year) - leapDaysThrough(1969);
  return (year - 1970) * 365 + leapDays + DAYS_BEFORE_MONTH[month]!;
}

/** Sunday is 0. */
export const weekdayOf = (days: number): number => floorMod(days + 4, 7);

export function dateOf(days: number): { year: number; month: number; day: number } {
  let year = 1971 + Math.floor(days / 365.2425);
  while (daysBefore(year, 0) > days) year--;
  let month = Math.min(11, Math.floor((days - daysBefore(year, 0)) / 28));
  while (daysBefore(year, month) > days) month--;
  return { year, month, day: days - daysBefore(year, month) + 1 };
}
