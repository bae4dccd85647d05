import { errorText } from "../errors/messages.ts";

/** All overloads of one helper function. In their SQL every helper is in the schema `ora`. */
export interface HelperDefinition {
  readonly name: string;
  readonly purpose: string;
  readonly sql: string;
}

type Volatility = "IMMUTABLE" | "STABLE" | "VOLATILE";

/** A function that is one expression. PostgreSQL inlines it, so indexes stay usable. */
export function expression(signature: string, result: string, volatility: Volatility, body: string): string {
  return `FUNCTION ora.${signature} RETURNS ${result}\nLANGUAGE sql ${volatility} AS $$ SELECT ${body} $$`;
}

/** `traits` is its volatility, and STRICT if a NULL argument gives NULL. */
export function procedural(
  signature: string,
  result: string,
  traits: Volatility | `${Volatility} STRICT`,
  body: string,
): string {
  return `FUNCTION ora.${signature} RETURNS ${result}\nLANGUAGE plpgsql ${traits} AS $body$${body}\n$body$`;
}

export function helper(name: string, purpose: string, ...overloads: string[]): HelperDefinition {
  return { name, purpose, sql: overloads.map((overload) => `CREATE OR REPLACE ${overload};`).join("\n") };
}

export const raise = (number: number, cause?: string): string => `RAISE '${errorText(number, "", cause)}';`;
