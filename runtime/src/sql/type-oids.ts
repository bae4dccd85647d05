/** The fixed OIDs of PostgreSQL's built-in types. */
export const OID = {
  bool: 16,
  bytea: 17,
  char: 18,
  name: 19,
  int8: 20,
  int2: 21,
  int2vector: 22,
  int4: 23,
  text: 25,
  oid: 26,
  oidvector: 30,
  point: 600,
  lseg: 601,
  box: 603,
  line: 628,
  float4: 700,
  float8: 701,
  bpchar: 1042,
  varchar: 1043,
  date: 1082,
  time: 1083,
  timestamp: 1114,
  timestamptz: 1184,
  interval: 1186,
  timetz: 1266,
  numeric: 1700,
} as const;

export const NAME_ARRAY = 1003;
export const OID_ARRAY = 1028;

/** The array types of those that keys mostly have. */
export const ARRAY_OF: Readonly<Record<number, number>> = {
  [OID.int2]: 1005,
  [OID.int4]: 1007,
  [OID.text]: 1009,
  [OID.bpchar]: 1014,
  [OID.varchar]: 1015,
  [OID.int8]: 1016,
  [OID.timestamp]: 1115,
  [OID.date]: 1182,
  [OID.numeric]: 1231,
};

export const isExactNumberType = (type: number | undefined): boolean =>
  type === OID.int4 || type === OID.int8 || type === OID.int2 || type === OID.numeric;

export const isTextType = (type: number | undefined): boolean =>
  type === OID.text || type === OID.varchar || type === OID.bpchar;
