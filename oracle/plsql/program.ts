import type { Expr, Span } from "../parse/tree.ts";
import { dotted, folded } from "../parse/walk.ts";
import type { Context } from "../rewrite/context.ts";
import { translate } from "../rewrite/expression.ts";
import type { Scope } from "../rewrite/scope.ts";
import { identifierText } from "../rewrite/source-text.ts";
import { asInteger, type Value, type ValueType } from "../rewrite/value.ts";

export interface Variable {
  readonly type: ValueType;
  /** A record's fields, where they are known. */
  readonly fields?: ReadonlyMap<string, ValueType>;
  /** It is a record that the block gave its shape, which a whole row must not replace. */
  readonly shaped?: boolean;
  /** It is a collection, and `type` is that of its elements. */
  readonly isArray?: boolean;
}

export interface DeclaredType extends Variable {
  readonly sql: string;
  /** The select list that gives a record its fields. */
  readonly shape?: string;
}

/** What the whole block shares. */
export interface Program {
  readonly context: Context;
  /** Declarations that the translation adds. */
  readonly hoisted: Set<string>;
}

/** What is declared at one place in a block. */
export interface Frame {
  readonly program: Program;
  readonly variables: Map<string, Variable>;
  readonly types: Map<string, DeclaredType>;
  /** A declared exception's error number, if a pragma gave it one. */
  readonly exceptions: Map<string, number | undefined>;
  /** In a handler, the variable that holds the error. */
  readonly failure?: string;
}

export function innerFrame(frame: Frame, failure = frame.failure): Frame {
  return {
    program: frame.program,
    variables: new Map(frame.variables),
    types: new Map(frame.types),
    exceptions: new Map(frame.exceptions),
    failure,
  };
}

export function scopeOf(frame: Frame): Scope {
  return { relations: [], variable: (expr, scope) => variableValue(frame, scope, expr) };
}

export function valueOf(frame: Frame, expr: Expr, expected?: ValueType): Value {
  return translate(frame.program.context, scopeOf(frame), expr, expected);
}

/** The stem of the variables that follow a cursor's state; undefined if the block never asks for it. */
export function cursorState({ program }: Frame, cursor: Span): string | undefined {
  const { reader } = program.context;
  const name = folded(reader.at(cursor.start));
  const isAsked = reader.tokens.some(
    (token, at) => folded(token) === name && reader.at(at + 1).key === "%" && reader.at(at + 2).key !== "ROWTYPE",
  );
  if (!isAsked) return undefined;
  const stem = name.replace(/\W/g, "_").replace(/^\d/, "cursor_$&");
  program.hoisted.add(`${stem}_found boolean;`).add(`${stem}_rowcount bigint;`);
  return stem;
}

function attributeValue(frame: Frame, owner: Expr, attribute: string): Value | undefined {
  const stem = cursorState(frame, owner);
  if (attribute === "ROWCOUNT") return { sql: `${stem}_rowcount`, type: "integer", wide: true };
  if (attribute === "FOUND") return { sql: `${stem}_found`, type: "boolean" };
  if (attribute === "NOTFOUND") return { sql: `(NOT ${stem}_found)`, type: "boolean" };
  if (attribute !== "ISOPEN") return undefined;
  return {
    sql:
      stem === "sql"
        ? "false"
        : `(${valueOf(frame, owner).sql}::text IN (SELECT open.name FROM pg_cursors open)) IS TRUE`,
    type: "boolean",
  };
}

function errorValue({ failure }: Frame, key: string): Value | undefined {
  if (key === "SQLCODE") return { sql: failure ? `ora.error_code(${failure})` : "0", type: "integer" };
  if (key !== "SQLERRM") return undefined;
  return {
    sql: failure ? `ora.error_text(${failure})` : "'ORA-0000: normal, successful completion'::text",
    type: "text",
  };
}

function variableValue(frame: Frame, scope: Scope, expr: Expr): Value | undefined {
  const { context } = frame.program;
  if (expr.kind === "attribute") return attributeValue(frame, expr.owner, expr.attribute);
  if (expr.kind !== "name" && expr.kind !== "call") return undefined;
  const [head, member] = expr.name.parts;
  const variable = head && frame.variables.get(folded(head));
  if (!variable && expr.kind === "call" && frame.types.get(dotted(expr.name))?.isArray) {
    const elements = expr.args.map((arg) => translate(context, scope, arg).sql);
    return { sql: `ARRAY[${elements.join(", ")}]::${frame.types.get(dotted(expr.name))?.sql}`, type: "unknown" };
  }
  if (!variable) return member ? undefined : errorValue(frame, head?.key ?? "");
  const subscript = expr.kind === "call" ? expr.args[0] : undefined;
  if (!variable.isArray) {
    if (expr.kind === "call") return undefined;
    const type = member ? (variable.fields?.get(folded(member)) ?? "unknown") : variable.type;
    return { sql: context.print(expr.name), type, anonymous: !member && variable.shaped };
  }
  const array = identifierText(head);
  const index = subscript && asInteger(translate(context, scope, subscript)).sql;
  if (!member) return index ? { sql: `${array}[${index}]`, type: variable.type } : { sql: array, type: "unknown" };
  const methods: Readonly<Record<string, Value>> = {
    COUNT: { sql: `COALESCE(cardinality(${array}), 0)`, type: "integer" },
    FIRST: { sql: `array_lower(${array}, 1)`, type: "integer" },
    LAST: { sql: `array_upper(${array}, 1)`, type: "integer" },
    EXISTS: { sql: `(${array}[${index}] IS NOT NULL)`, type: "boolean" },
  };
  return methods[member.key] ?? context.refuse(expr, `the collection method ${dotted(expr.name).toUpperCase()}`);
}

/** A place that is written to, as PL/pgSQL names it. */
export function targetOf(frame: Frame, target: Expr): Value {
  const { context } = frame.program;
  if (target.kind === "host") context.assigned.add(target.reference.name);
  const head = target.kind === "name" || target.kind === "call" ? target.name.parts[0] : undefined;
  if (target.kind !== "host" && !(head && frame.variables.has(folded(head))))
    context.refuse(target, "an assignment to something that the block does not declare");
  return valueOf(frame, target);
}

/** The variables of an INTO clause. A shaped record stands for its fields. */
export function targetsOf(frame: Frame, targets: readonly Expr[]): Value[] {
  return targets.flatMap((target) => {
    const value = targetOf(frame, target);
    if (value.sql.endsWith("]")) frame.program.context.refuse(target, "INTO an element of an array");
    const record = target.kind === "name" ? frame.variables.get(dotted(target.name)) : undefined;
    return record?.shaped
      ? [...(record.fields ?? [])].map(([field, type]) => ({ sql: `${value.sql}."${field}"`, type }))
      : [value];
  });
}
