/** The results of ecpg_informix.h that libecpg_compat can give. */
export const InformixError = {
  overflow: -1200,
  divideByZero: -1202,
  badMonth: -1205,
  badDay: -1206,
  shortDate: -1209,
  notDayMonthYear: -1212,
  badNumeric: -1213,
} as const;
