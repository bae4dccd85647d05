import type { Binding, TsExpr, TsStmt, TsType } from "./tree.ts";

export const literal = (value: string | number | boolean): TsExpr => ({ kind: "literal", text: String(value) });
export const string = (value: string): TsExpr => ({ kind: "string", value });
export const name = (binding: Binding): TsExpr => ({ kind: "name", binding });
export const local = (wanted: string): Binding => ({ name: wanted, home: undefined });
export const member = (object: TsExpr, key: string): TsExpr => ({ kind: "member", object, name: key });
export const index = (object: TsExpr, at: TsExpr): TsExpr => ({ kind: "index", object, index: at });
export const call = (callee: TsExpr, ...args: TsExpr[]): TsExpr => ({ kind: "call", callee, args });
export const method = (object: TsExpr, key: string, ...args: TsExpr[]): TsExpr => call(member(object, key), ...args);
export const prefix = (operator: string, operand: TsExpr): TsExpr => ({ kind: "prefix", operator, operand });
export const awaited = (operand: TsExpr): TsExpr => prefix("await", operand);
export const array = (elements: readonly TsExpr[]): TsExpr => ({ kind: "array", elements });
export const thunk = (body: TsExpr): TsExpr => ({ kind: "arrow", parameters: [], body });
export const run = (expression: TsExpr): TsStmt => ({ kind: "expression", expression });
export const keyword = (text: string): TsType => ({ kind: "keyword", text });
export const named = (of: Binding | string, ...args: TsType[]): TsType => ({ kind: "named", of, args });

export function binary(left: TsExpr, operator: string, right: TsExpr): TsExpr {
  return { kind: "binary", operator, left, right };
}

export function conditional(test: TsExpr, whenTrue: TsExpr, whenFalse: TsExpr): TsExpr {
  return { kind: "conditional", test, whenTrue, whenFalse };
}

export function object(properties: Record<string, TsExpr>): TsExpr {
  return { kind: "object", properties: Object.entries(properties).map(([key, value]) => ({ key, value })) };
}

export function template(tag: TsExpr | undefined, parts: readonly string[], values: readonly TsExpr[]): TsExpr {
  return { kind: "template", tag, parts, values };
}

export function constant(binding: Binding, init: TsExpr, type?: TsType): TsStmt {
  return { kind: "variable", keyword: "const", binding, init, type };
}
