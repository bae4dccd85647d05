import type { ValueKind } from "../../../oracle/contract.ts";
import { OID } from "../sql/type-oids.ts";
import { encode } from "../text/encoding.ts";
import { isDateType } from "./column-text.ts";
import { preparedText } from "./dynamic-commands.ts";
import type { Invocation } from "./invocation.ts";

const NUMBER_BYTES = 22;
const FLOATING_SCALE = -127;
const LONGEST_TEXT = 4000;
const LONGEST_RAW = 2000;
const MODIFIER_BIAS = 4;
const DIGITS: Readonly<Record<number, number>> = { [OID.int2]: 5, [OID.int4]: 10, [OID.int8]: 19 };
const NOT_NULL = "select attrelid || '.' || attnum from pg_attribute where attnotnull and attrelid = any ($1::oid[])";

export const TYPE_CODE = { varchar2: 1, number: 2, date: 12, raw: 23, char: 96 } as const;

/** A column or a placeholder, in Oracle's terms. */
export interface Description {
  /** As bytes, in upper case. */
  readonly name: string;
  readonly type: number;
  readonly length: number;
  readonly precision: number;
  readonly scale: number;
  readonly nullable: boolean;
}

function shapeOf(
  type: number,
  modifier: number,
  computed?: number,
): Pick<Description, "type" | "length" | "precision" | "scale"> {
  const declared = modifier - MODIFIER_BIAS;
  const number = (precision: number, scale: number) => ({
    type: TYPE_CODE.number,
    length: NUMBER_BYTES,
    precision,
    scale,
  });
  const other = (code: number, length: number) => ({ type: code, length, precision: 0, scale: 0 });
  if (type in DIGITS) return number(DIGITS[type]!, 0);
  if (type === OID.numeric && declared >= 0) return number(declared >> 16, ((declared & 0x7ff) ^ 0x400) - 0x400);
  if (type === OID.numeric || type === OID.float8 || type === OID.float4) return number(0, FLOATING_SCALE);
  if (isDateType(type)) return other(TYPE_CODE.date, 7);
  if (type === OID.bytea) return other(TYPE_CODE.raw, LONGEST_RAW);
  const length =
    (type === OID.varchar || type === OID.bpchar) && declared > 0
      ? declared
      : Math.min(computed ?? LONGEST_TEXT, LONGEST_TEXT);
  return other(type === OID.bpchar ? TYPE_CODE.char : TYPE_CODE.varchar2, length);
}

const upper = (name: string): string => name.replace(/[a-z]+/g, (letters) => letters.toUpperCase());

export async function describeInputs(call: Invocation, statementName: string): Promise<Description[]> {
  const { names } = await call.session.dynamicTexts.get(preparedText(call, statementName), []);
  return names.map((name) => ({ name: upper(name), type: 0, length: 0, precision: 0, scale: 0, nullable: true }));
}

export async function describeOutputs(call: Invocation, statementName: string): Promise<Description[]> {
  const { session } = call;
  const text = preparedText(call, statementName);
  const kinds = (await session.dynamicTexts.get(text, [])).names.map((): ValueKind => "text");
  const { result, statement, places } = await session.dynamicTexts.get(text, kinds);
  if (result.kind !== "select" || result.plsql) return [];
  const { query } = await session.planner.describedPlan(
    statement,
    places.map(() => [{ kind: "text", value: null }]),
  );
  const { columns = [], error } = await session.connection.describe(query, { isolate: true });
  if (error) throw session.errorOf(error, "select");
  const required = (await session.catalog(NOT_NULL, [`{${columns.map((column) => column.table).join()}}`])).flat();
  return columns.map(({ name, type, modifier, table, attribute }, index) => {
    // The server has neither Oracle's name for an expression nor its length.
    const known = result.columns?.[index];
    return {
      name: upper(known ? encode(known.name) : name),
      ...shapeOf(type, modifier, known?.type.length),
      nullable: !required.includes(`${table}.${attribute}`),
    };
  });
}
