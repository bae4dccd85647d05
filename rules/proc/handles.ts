import { SourceError } from "../../transpiler/source-error.ts";
import type { Translated } from "../../transpiler/sql/dialect.ts";
import { addressOf, tagged } from "../../transpiler/sql/operand.ts";
import type { Rule } from "../rule.ts";
import { asItStands } from "./descriptor.ts";
import { inMain } from "./example.ts";
import { hostAt, hostType, variableOperand } from "./host-operands.ts";
import { handleTag, hasAlias } from "./host-types.ts";
import { inCaseOf, takeVariable } from "./lists.ts";
import type { Context } from "./state.ts";
import { tagFor, WITHOUT_NOT_FOUND } from "./tag.ts";

export const lob: Rule = {
  id: "proc/lob",
  title: "LOB",
  status: "emulated",
  explanation:
    "A CLOB is a `text` column and a BLOB a `bytea`. A locator holds a copy of the whole value, and what is " +
    "written through it is stored before the next statement that is not a LOB statement, which reports any failure.",
  basis: "documented",
  example: inMain("OCIClobLocator *letter;", "EXEC SQL ALLOCATE :letter;"),
};

export const externalFile: Rule = {
  id: "proc/bfile",
  title: "BFILE",
  status: "unsupported",
  explanation: "PostgreSQL has no column type that points at a file on the server.",
  remedy: "Store the path as text and read the file in the program, or load it into a `bytea` column.",
  basis: "documented",
  example: inMain("OCIBFileLocator *scan;", "EXEC SQL ALLOCATE :scan;"),
};

export const cursorVariable: Rule = {
  id: "proc/cursor-variable",
  title: "Cursor variable or ROWID handle",
  status: "emulated",
  explanation:
    "An `SQL_CURSOR` takes the `refcursor` that PL/SQL opens, and is then fetched from like any cursor. An `OCIRowid` holds a ROWID's text.",
  basis: "documented",
  example: inMain("SQL_CURSOR loans;", "EXEC SQL ALLOCATE :loans;"),
};

export function readAllocation(context: Context): Translated | undefined {
  const { statement } = context;
  const allocates = statement.sees("allocate");
  if (!statement.accept("allocate|free")) return undefined;
  const host = hostAt(context, { value: takeVariable(statement), indicator: undefined });
  statement.expectEnd();
  const { expr, name, shape } = host;
  const message = `${name} is ${allocates ? "allocated" : "freed"}`;
  const conditions = WITHOUT_NOT_FOUND;
  if ("layout" in shape && shape.layout === "cursor") {
    if (allocates) return { rule: cursorVariable, message: `${name} needs no allocation` };
    return {
      rule: cursorVariable,
      message,
      conditions,
      code: tagged(tagFor(context), [inCaseOf(context, "free "), variableOperand(context, host, "out")]),
    };
  }
  const tag = handleTag(expr.type);
  if (expr.type.kind !== "pointer" || !tag)
    throw new SourceError(hostType, statement.place, `${name} is no cursor variable, LOB locator or ROWID`);
  const { target } = expr.type;
  if (hasAlias(target, "OCIBFileLocator"))
    throw new SourceError(externalFile, statement.place, `${name} locates a BFILE`);
  const rule = tag === "OCIRowid" ? cursorVariable : lob;
  if (!allocates) return { rule, message: `${name} is freed when nothing points at it` };
  const kind = tag === "OCIRowid" ? "rowid" : hasAlias(target, "OCIBlobLocator") ? "blob" : "clob";
  return {
    rule,
    message,
    conditions,
    code: tagged(tagFor(context), [inCaseOf(context, `allocate ${kind} `), addressOf(expr)]),
  };
}

export function readLob(context: Context): Translated | undefined {
  const { statement } = context;
  if (!statement.sees("lob", "*")) return undefined;
  const verb = statement.peek(1)!.key;
  const ofFiles = statement.tokens.some((token) => ["file", "directory", "filename", "fileexists"].includes(token.key));
  if (ofFiles) throw new SourceError(externalFile, statement.place, "this LOB statement works on a BFILE");
  const pieces = asItStands(context, (before) =>
    /\b(at|length|copy)$/.test(before) || (verb === "trim" && before.endsWith("to")) ? "in" : "out",
  );
  return {
    rule: lob,
    message: `LOB ${verb.toUpperCase()} works on the locator's copy of the value`,
    code: tagged(tagFor(context), pieces),
  };
}
