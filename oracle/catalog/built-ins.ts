/**
 * What an argument is converted to. `anyText` leaves a CHAR, or a value whose type is not known, to the function's
 * overloads. `date` drops a TIMESTAMP's fraction, and `any` converts nothing.
 */
export type ParameterClass = "text" | "anyText" | "number" | "integer" | "date" | "timestamp" | "raw" | "any";

/** `integer` is a NUMBER that PostgreSQL holds as one. `first` is the type of the first argument. */
export type ResultClass =
  | "text"
  | "number"
  | "integer"
  | "date"
  | "timestamp"
  | "zoned"
  | "months"
  | "seconds"
  | "raw"
  | "boolean"
  | "first";

interface Traits {
  /** PostgreSQL's function that does the same. Without one, a helper function does it. */
  readonly native?: string;
  /** The helper's name, where it is not the function's own in lower case, with `_` for a dot. */
  readonly helper?: string;
  /** PostgreSQL gives empty text where Oracle gives NULL. */
  readonly mayBeEmpty?: boolean;
  /** How its answer can differ, as the rest of a sentence that begins with its name. */
  readonly differs?: string;
}

/** A function of Oracle's whose arguments only need converting. */
export interface BuiltIn extends Traits {
  readonly parameters: readonly ParameterClass[];
  readonly required: number;
  readonly returns: ResultClass;
}

type Parameter = ParameterClass | `${ParameterClass}?`;

function takes(parameters: readonly Parameter[], returns: ResultClass, traits: Traits = {}): BuiltIn {
  return {
    ...traits,
    parameters: parameters.map((parameter) => parameter.replace("?", "") as ParameterClass),
    required: parameters.filter((parameter) => !parameter.endsWith("?")).length,
    returns,
  };
}

const PATTERN = {
  differs: "uses PostgreSQL's regular expressions, which differ in some escapes and in the choice among alternatives",
};
const CHARACTERS = "counts characters, not bytes";

const NUMBERS: Readonly<Record<string, BuiltIn>> = {
  ABS: takes(["number"], "number", { native: "abs" }),
  ACOS: takes(["number"], "number", { native: "acos" }),
  ASIN: takes(["number"], "number", { native: "asin" }),
  ATAN: takes(["number"], "number", { native: "atan" }),
  ATAN2: takes(["number", "number"], "number", { native: "atan2" }),
  BITAND: takes(["number", "number"], "integer"),
  CEIL: takes(["number"], "number", { native: "ceil" }),
  COS: takes(["number"], "number", { native: "cos" }),
  COSH: takes(["number"], "number", { native: "cosh" }),
  EXP: takes(["number"], "number", { native: "exp" }),
  FLOOR: takes(["number"], "number", { native: "floor" }),
  LN: takes(["number"], "number", { native: "ln" }),
  LOG: takes(["number", "number"], "number", { native: "log" }),
  MOD: takes(["number", "number"], "number"),
  POWER: takes(["number", "number"], "number", { native: "power" }),
  REMAINDER: takes(["number", "number"], "number"),
  SIGN: takes(["number"], "number", { native: "sign" }),
  SIN: takes(["number"], "number", { native: "sin" }),
  SINH: takes(["number"], "number", { native: "sinh" }),
  SQRT: takes(["number"], "number", { native: "sqrt" }),
  TAN: takes(["number"], "number", { native: "tan" }),
  TANH: takes(["number"], "number", { native: "tanh" }),
  WIDTH_BUCKET: takes(["number", "number", "number", "integer"], "integer", { native: "width_bucket" }),
};

const TEXT: Readonly<Record<string, BuiltIn>> = {
  ASCII: takes(["text"], "integer", { native: "ascii" }),
  INITCAP: takes(["text"], "text"),
  INSTR: takes(["text", "text", "integer?", "integer?"], "integer"),
  INSTRB: takes(["text", "text", "integer?", "integer?"], "integer", { helper: "instr", differs: CHARACTERS }),
  LENGTH: takes(["any"], "integer"),
  LENGTHB: takes(["text"], "integer", { native: "octet_length", differs: "counts the bytes of PostgreSQL's encoding" }),
  LOWER: takes(["anyText"], "first"),
  LPAD: takes(["text", "integer", "text?"], "text"),
  LTRIM: takes(["text", "text?"], "text", { native: "ltrim", mayBeEmpty: true }),
  REGEXP_COUNT: takes(["text", "text", "integer?", "text?"], "integer", PATTERN),
  REGEXP_INSTR: takes(["text", "text", "integer?", "integer?", "integer?", "text?", "integer?"], "integer", PATTERN),
  REGEXP_LIKE: takes(["text", "text", "text?"], "boolean", PATTERN),
  REGEXP_REPLACE: takes(["text", "text", "text?", "integer?", "integer?", "text?"], "text", PATTERN),
  REGEXP_SUBSTR: takes(["text", "text", "integer?", "integer?", "text?", "integer?"], "text", PATTERN),
  REPLACE: takes(["text", "text", "text?"], "text"),
  REVERSE: takes(["text"], "text", { native: "reverse" }),
  RPAD: takes(["text", "integer", "text?"], "text"),
  RTRIM: takes(["text", "text?"], "text", { native: "rtrim", mayBeEmpty: true }),
  SUBSTR: takes(["text", "integer", "integer?"], "text"),
  SUBSTRB: takes(["text", "integer", "integer?"], "text", { helper: "substr", differs: CHARACTERS }),
  TRANSLATE: takes(["text", "text", "text"], "text", { native: "translate", mayBeEmpty: true }),
  UPPER: takes(["anyText"], "first"),
  VSIZE: takes(["text"], "integer", { native: "octet_length", differs: "counts the bytes of the value as text" }),
};

const DATES: Readonly<Record<string, BuiltIn>> = {
  ADD_MONTHS: takes(["date", "integer"], "date"),
  LAST_DAY: takes(["date"], "date"),
  MONTHS_BETWEEN: takes(["date", "date"], "number"),
  NEXT_DAY: takes(["date", "text"], "date"),
  NUMTODSINTERVAL: takes(["number", "text"], "seconds"),
  NUMTOYMINTERVAL: takes(["number", "text"], "months"),
  TO_DSINTERVAL: takes(["text"], "seconds"),
  TO_YMINTERVAL: takes(["text"], "months"),
};

const BYTES: Readonly<Record<string, BuiltIn>> = {
  "DBMS_LOB.GETLENGTH": takes(["any"], "integer", { native: "length" }),
  "DBMS_RANDOM.VALUE": takes(["number?", "number?"], "number"),
  EMPTY_BLOB: takes([], "raw"),
  EMPTY_CLOB: takes([], "text"),
  HEXTORAW: takes(["text"], "raw"),
  RAWTOHEX: takes(["any"], "text"),
  SYS_GUID: takes([], "raw"),
  "UTL_RAW.CAST_TO_RAW": takes(["text"], "raw"),
  "UTL_RAW.CAST_TO_VARCHAR2": takes(["raw"], "text"),
};

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map(
  Object.entries({ ...NUMBERS, ...TEXT, ...DATES, ...BYTES }),
);
