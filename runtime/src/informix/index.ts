export { PGTYPESdate_dayofweek as rdayofweek, PGTYPESdate_today as rtoday } from "../pgtypes/date.ts";
export { PGTYPEStimestamp_fmt_asc as dttofmtasc } from "../pgtypes/timestamp-format.ts";
export { PGTYPEStimestamp_defmt_asc as dtcvfmtasc } from "../pgtypes/timestamp-scan.ts";
export { PGTYPEStimestamp_current as dtcurrent, PGTYPEStimestamp_sub as dtsub } from "../pgtypes/timestamp.ts";
export { byleng, ldchar, rupshift } from "./characters.ts";
export { dtcvasc, dttoasc, intoasc, rdatestr, rdefmtdate, rfmtdate, rjulmdy, rmdyjul, rstrdate } from "./date-time.ts";
export {
  decadd,
  deccmp,
  deccopy,
  deccvasc,
  deccvdbl,
  deccvint,
  deccvlong,
  decdiv,
  decmul,
  decsub,
  dectoasc,
  dectodbl,
  dectoint,
  dectolong,
} from "./decimal.ts";
export { rfmtlong } from "./long-mask.ts";
export { rgetmsg, risnull, rsetnull, rtypalign, rtypmsize, rtypwidth } from "./type-codes.ts";
