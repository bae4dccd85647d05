export { PGTYPESdate_defmt_asc, PGTYPESdate_fmt_asc } from "./date-mask.ts";
export {
  PGTYPESdate_dayofweek,
  PGTYPESdate_from_asc,
  PGTYPESdate_from_timestamp,
  PGTYPESdate_julmdy,
  PGTYPESdate_mdyjul,
  PGTYPESdate_new,
  PGTYPESdate_to_asc,
  PGTYPESdate_today,
} from "./date.ts";
export {
  free as PGTYPESchar_free,
  free as PGTYPESdate_free,
  free as PGTYPESdecimal_free,
  free as PGTYPESinterval_free,
  free as PGTYPESnumeric_free,
} from "../libc/malloc.ts";
export {
  PGTYPESinterval_copy,
  PGTYPESinterval_from_asc,
  PGTYPESinterval_new,
  PGTYPESinterval_to_asc,
} from "./interval.ts";
export {
  PGTYPESdecimal_new,
  PGTYPESnumeric_add,
  PGTYPESnumeric_cmp,
  PGTYPESnumeric_copy,
  PGTYPESnumeric_div,
  PGTYPESnumeric_from_asc,
  PGTYPESnumeric_from_decimal,
  PGTYPESnumeric_from_double,
  PGTYPESnumeric_from_int,
  PGTYPESnumeric_from_long,
  PGTYPESnumeric_mul,
  PGTYPESnumeric_new,
  PGTYPESnumeric_sub,
  PGTYPESnumeric_to_asc,
  PGTYPESnumeric_to_decimal,
  PGTYPESnumeric_to_double,
  PGTYPESnumeric_to_int,
  PGTYPESnumeric_to_long,
} from "./numeric.ts";
export { decimal, interval, numeric } from "./structs.ts";
export { PGTYPEStimestamp_fmt_asc } from "./timestamp-format.ts";
export { PGTYPEStimestamp_defmt_asc } from "./timestamp-scan.ts";
export {
  PGTYPEStimestamp_add_interval,
  PGTYPEStimestamp_current,
  PGTYPEStimestamp_from_asc,
  PGTYPEStimestamp_sub,
  PGTYPEStimestamp_sub_interval,
  PGTYPEStimestamp_to_asc,
} from "./timestamp.ts";
