export interface Scalar {
  readonly kind: "integer" | "real";
  readonly name: string;
  readonly bits: number;
  readonly signed: boolean;
  /** The values that a variable of the type may hold. */
  readonly least: bigint;
  readonly most: bigint;
  readonly isBitField?: boolean;
}

export interface Member {
  readonly name: string;
  readonly type: Type;
}

export interface Aggregate {
  readonly kind: "struct" | "union";
  readonly name: string;
  readonly members: readonly Member[];
}

export type Type = Scalar | Aggregate | { readonly kind: "array"; readonly element: Type; readonly length: number };

export function integer(name: string, bits: number, signed: boolean): Scalar {
  const span = 1n << BigInt(signed ? bits - 1 : bits);
  return { kind: "integer", name, bits, signed, least: signed ? -span : 0n, most: span - 1n };
}

export const BOOL = integer("_Bool", 1, false);
export const UCHAR = integer("unsigned char", 8, false);
export const SHORT = integer("short", 16, true);
export const INT = integer("int", 32, true);
export const UINT = integer("unsigned", 32, false);
export const LONG = integer("long", 64, true);
export const ULONG = integer("unsigned long", 64, false);

// Stored reals are kept within this, so that no expression over them overflows.
const REAL_LIMIT = 10n ** 9n;
export const FLOAT: Scalar = {
  kind: "real",
  name: "float",
  bits: 32,
  signed: true,
  least: -REAL_LIMIT,
  most: REAL_LIMIT,
};
export const DOUBLE: Scalar = { ...FLOAT, name: "double", bits: 64 };

export const INTEGERS: readonly Scalar[] = [
  integer("char", 8, true),
  integer("signed char", 8, true),
  UCHAR,
  SHORT,
  integer("unsigned short", 16, false),
  INT,
  INT,
  INT,
  UINT,
  UINT,
  LONG,
  LONG,
  ULONG,
  integer("long long", 64, true),
  integer("unsigned long long", 64, false),
  integer("uint8_t", 8, false),
  integer("int32_t", 32, true),
  integer("size_t", 64, false),
  integer("amount_t", 64, true),
];

export const SCALARS: readonly Scalar[] = [...INTEGERS, BOOL, FLOAT, FLOAT, DOUBLE, DOUBLE];

export const isScalar = (type: Type): type is Scalar => type.kind === "integer" || type.kind === "real";

export function promoted(type: Scalar): Scalar {
  if (type.kind === "real") return type;
  if (type.bits < 32) return INT;
  return type.bits === 32 ? (type.signed ? INT : UINT) : type.signed ? LONG : ULONG;
}

/** The usual arithmetic conversions. */
export function common(left: Scalar, right: Scalar): Scalar {
  const both = [promoted(left), promoted(right)];
  const found = [DOUBLE, FLOAT, ULONG, LONG, UINT, INT].find((type) => both.includes(type));
  return found!;
}

export function declaration(type: Type, name: string): string {
  if (type.kind === "array") return declaration(type.element, `${name}[${type.length}]`);
  return `${type.name} ${name}${isScalar(type) && type.isBitField ? ` : ${type.bits}` : ""}`;
}
