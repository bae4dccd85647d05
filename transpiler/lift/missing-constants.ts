import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsModule, TsStmt } from "../print/tree.ts";
import { argumentsOf, type Facts, runtimeName } from "./facts.ts";
import { replaceBody, rewrite, visitExpressions } from "./tree-walk.ts";
import { cellIn, targetsOf } from "./uses.ts";

const HEADING = "// Numbers that are only read, such as the constants of a missing header. Put each value in.";

const isAbsentInteger = (statement: TsStmt): boolean =>
  statement.kind === "variable" && runtimeName(argumentsOf(statement.init, "absent")?.[0]) === "int";

/** Gathers the missing integers that are only read in one object, so that each needs no cell and no import. */
export function liftMissingConstants(modules: readonly TsModule[], facts: Facts): void {
  const home = modules.find(({ body }) => body.some(isAbsentInteger));
  if (!home) return;
  const bindingOf = (statement: TsStmt): Binding | undefined =>
    statement.kind === "variable" ? statement.binding : undefined;
  const constants = new Set(home.body.filter(isAbsentInteger).map(bindingOf));
  visitExpressions(
    modules.flatMap(({ body }) => body),
    (part) => {
      for (const target of targetsOf(part)) constants.delete(cellIn(target));
      if (part.kind === "name") constants.delete(part.binding);
      return !cellIn(part);
    },
  );
  // Units that disagree on what a name is each have their own.
  const all = [...constants];
  for (const binding of all)
    if (all.some((other) => other !== binding && other!.name === binding!.name)) constants.delete(binding);
  if (constants.size === 0) return;

  const gathered: Binding = { name: "missing", home };
  const replace = (part: TsExpr): TsExpr | undefined => {
    const cell = cellIn(part);
    return cell && constants.has(cell) ? ts.member(ts.name(gathered), cell.name) : undefined;
  };
  for (const module of modules) replaceBody(module, rewrite(module.body, { replace }));
  const properties = [...constants].map((binding) => ({ key: binding!.name, value: ts.literal("undefined") }));
  const values = ts.call(facts.runtime("", "absentNumbers"), { kind: "object", properties, tall: true });
  const rest = home.body.filter((statement) => !constants.has(bindingOf(statement)));
  replaceBody(home, [...rest, { ...ts.constant(gathered, values), notes: { before: ["", HEADING] } }]);
}
