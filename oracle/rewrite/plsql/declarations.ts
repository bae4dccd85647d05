import type { Declared, Variable } from "../../bind/binding.ts";
import { type Code, type Edit, helper, joined, sql } from "../../print/code.ts";
import { identifier } from "../../print/names.ts";
import type { CursorDeclaration, Declaration, VariableDeclaration } from "../../syntax/plsql-tree.ts";
import { rewrite } from "../expression.ts";
import { rewriteQuery } from "../query.ts";
import type { Rewriter } from "../rewriter.ts";
import { unsizedSpellingOf } from "../type-spelling.ts";
import { stateOf } from "./cursor-state.ts";
import { blockOf, clocked } from "./state.ts";
import { declaredSpelling, nameOf, nullOf } from "./variable.ts";

export interface Declarations {
  readonly edits: readonly Edit[];
  /** Statements that must run before the block's own. */
  readonly setup: readonly Code[];
}

/** A name that no cursor has, so that one which an earlier run left open is not in the way. */
const NEW_CURSOR = sql`${helper("new_cursor")}()`;

function parametersOf(rewriter: Rewriter, { parameters }: CursorDeclaration): string[] {
  return parameters.flatMap((parameter) => {
    const variable = rewriter.binding.variables.get(parameter);
    const type = variable && (unsizedSpellingOf(variable.declared.type) ?? declaredSpelling(variable.declared));
    return variable ? [`${nameOf(rewriter, variable)} ${type}`] : [];
  });
}

const CURSOR_USE = { delivered: true, namesColumns: true } as const;

/** Gives a record its fields, all NULL, as PL/pgSQL's have none until a row is put into them. */
export function shaping(rewriter: Rewriter, name: Code, declared: Declared, withDefaults: boolean): Code | undefined {
  if (declared.form === "record") {
    const fields = declared.fields.map(({ name: field, declared: own, initial }) => {
      const value =
        initial && withDefaults ? sql`COALESCE(${rewrite(rewriter, initial).code}, ${nullOf(own)})` : nullOf(own);
      return sql`${value} AS ${identifier(field)}`;
    });
    return sql`SELECT ${joined(fields)} INTO ${name};`;
  }
  const cursor = declared.form === "query-row" ? declared.cursor : undefined;
  if (!cursor?.query) return undefined;
  const shape = sql`SELECT * INTO ${name} FROM (${rewriteQuery(rewriter, cursor.query, CURSOR_USE)}) shape WHERE false;`;
  const parameters = parametersOf(rewriter, cursor).map((parameter) => `${parameter}; `);
  return parameters.length > 0 ? sql`DECLARE ${parameters}BEGIN ${shape} END;` : shape;
}

function declareVariable(
  rewriter: Rewriter,
  declaration: VariableDeclaration,
  variable: Variable,
  setup: Code[],
): Code {
  const { declared } = variable;
  const name = nameOf(rewriter, variable);
  const isCursor = declared.type.family === "cursor";
  const initial = declaration.initial ? rewrite(rewriter, declaration.initial).code : isCursor ? NEW_CURSOR : undefined;
  if (declared.notNull && !initial) rewriter.reject(declaration, "a variable that is NOT NULL needs a first value");
  if (declared.form === "array") {
    const message =
      "a collection becomes an array, so an element that was never set reads as NULL and gaps are counted";
    rewriter.note("block", declaration, "differs", message);
  }
  if (
    declared.type.storage === "float" ||
    (declared.form === "plain" && declared.dataType?.name === "SIMPLE_INTEGER")
  ) {
    rewriter.note(
      "block",
      declaration,
      "differs",
      "this type's arithmetic raises an error where Oracle's wraps or gives infinity",
    );
  }
  if (declared.form === "plain" && declared.type.family === "unknown") {
    rewriter.note(
      "block",
      declaration.type,
      "differs",
      `expects the type ${declaredSpelling(declared)} in the database, as a composite or a domain`,
    );
  }
  const shape =
    !initial && (declared.form === "record" || variable.needsShape) && shaping(rewriter, name, declared, true);
  if (shape) setup.push(shape);
  const traits = `${declaration.constant ? " CONSTANT" : ""} ${declaredSpelling(declared)}${declared.notNull ? " NOT NULL" : ""}`;
  return sql`${name}${traits}${initial ? [" := ", initial] : ""};`;
}

function declareCursor(rewriter: Rewriter, cursor: CursorDeclaration, variable: Variable, setup: Code[]): Code {
  const { query } = cursor;
  if (!query) return "";
  const name = nameOf(rewriter, variable);
  const [clock, code] = clocked(rewriter, () => rewriteQuery(rewriter, query, CURSOR_USE));
  if (clock) blockOf(rewriter).clockedCursors.add(cursor);
  const state = stateOf(rewriter, variable);
  setup.push(sql`${name} := ${NEW_CURSOR};${state ? ` ${state.rowCount} := NULL;` : ""}`);
  const parameters = parametersOf(rewriter, cursor);
  return sql`${name} CURSOR${parameters.length > 0 ? ` (${parameters.join(", ")})` : ""} FOR${rewriter.breakBefore(query)}${code};`;
}

/** Types and exceptions leave no trace in PL/pgSQL. */
export function rewriteDeclarations(rewriter: Rewriter, declarations: readonly Declaration[]): Declarations {
  const setup: Code[] = [];
  const edits = declarations.map((declaration): Edit => {
    const variable = rewriter.binding.variables.get(declaration);
    if (variable && declaration.kind === "variable")
      return [declaration, declareVariable(rewriter, declaration, variable, setup)];
    return [
      declaration,
      variable && declaration.kind === "cursor" ? declareCursor(rewriter, declaration, variable, setup) : "",
    ];
  });
  return { edits, setup };
}
