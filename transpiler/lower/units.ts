import type { Expr, Item, Unit } from "../parse/tree.ts";
import type { Typedef } from "../parse/types.ts";
import type { TsStmt } from "../print/tree.ts";
import type { Place } from "../read/source.ts";
import { declareMacro, enumeratorBinding } from "./constants.ts";
import { Context, type Lowering } from "./context.ts";
import { lowerFunction } from "./functions.ts";
import { Jumps } from "./jumps.ts";
import { commentLines, notesOf, onlyNotes, withNotes } from "./notes.ts";
import { recordBinding } from "./records.ts";
import { lowerStatement } from "./statements.ts";
import { annotationOf } from "./types.ts";
import { declareStatic } from "./variables.ts";
import { visitUnit } from "../analyse/references.ts";

function usedSymbols(unit: Unit): Set<unknown> {
  const used = new Set<unknown>();
  visitUnit(unit, {
    expression: (use) =>
      void used.add(
        use.kind === "variable"
          ? use.variable
          : use.kind === "function"
            ? use.function
            : use.kind === "sizeof"
              ? rootOf(use.operand)
              : undefined,
      ),
  });
  return used;
}

function rootOf(operand: Expr | undefined): unknown {
  return operand?.kind === "member"
    ? rootOf(operand.object)
    : operand?.kind === "variable"
      ? operand.variable
      : undefined;
}

function declareTypedef(cx: Context, typedef: Typedef): void {
  const { type, place } = typedef;
  if (!place.file.bundled && type.kind !== "record" && type.kind !== "void")
    annotationOf(cx, { ...type, alias: typedef });
}

/** Turns each item of a unit into declarations. Types and constants go to their header's module, code to the unit's. */
export function lowerUnit(shared: Lowering, unit: Unit): void {
  const { output } = shared;
  const module = output.ofUnit(unit);
  const cx = new Context(shared, unit);
  cx.jumps = new Jumps([]);
  const used = usedSymbols(unit);
  let line = 0;
  const declare = (place: Place, statements: readonly TsStmt[]): void => {
    if (place.file === unit.source.file) line = place.line;
    output.declare(module, line, statements);
  };

  const lowerItem = (item: Item): void => {
    if (item.kind === "enumerator") {
      if (!item.enumerator.place.file.bundled) enumeratorBinding(shared, item.enumerator);
    } else if (item.kind === "record") {
      if (!item.record.place.file.bundled) recordBinding(cx, item.record);
    } else if (item.kind === "typedef") declareTypedef(cx, item.typedef);
    else if (item.kind === "statement") {
      const { statement } = item;
      const { file, line: at, column } = statement.place;
      if (statement.kind === "sql" || file === unit.source.file)
        declare(statement.place, lowerStatement(cx, statement));
      else if (!file.bundled)
        shared.once(`text ${file.path}:${at}:${column}`, "", () =>
          output.declare(output.ofFile(file), at, lowerStatement(cx, statement)),
        );
    } else {
      const symbol = item.kind === "function" ? item.function : item.variable;
      // Every file that includes a header gets its own copy of the statics in it.
      if (symbol.storage === "static" && symbol.place.file !== unit.source.file && !used.has(symbol)) return;
      if (lowered.has(symbol)) return;
      lowered.add(symbol);
      const { place } = symbol;
      if (symbol.kind === "function") declare(place, [lowerFunction(shared, unit, symbol)]);
      else {
        const statements = declareStatic(cx, symbol).map((statement) => ({ ...statement, place }));
        declare(place, statements.length > 0 ? withNotes(statements, notesOf(symbol.trivia)) : []);
      }
      if (symbol.storage === "external" && shared.analysis.links.resolve(symbol) === symbol)
        module.exports.add(shared.bindingOf(symbol));
    }
  };
  const lowered = new Set<unknown>();
  for (const macro of unit.source.macros) declareMacro(shared, macro);
  unit.items.forEach(lowerItem);
  output.declare(module, Infinity, onlyNotes(commentLines(unit.source.closingComments)));
}
