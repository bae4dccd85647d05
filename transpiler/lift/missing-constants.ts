import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsModule } from "../print/tree.ts";
import { argumentsOf, type Facts, runtimeName } from "./facts.ts";
import { type List, replaceBody, rewrite, visitExpressions } from "./tree-walk.ts";
import { declarationsIn, targetsOf } from "./uses.ts";

const HEADING = "// Numbers that are only read, such as the constants of a missing header. Put each value in.";

/** `name.value`, or `cast(name, type).value` in a file that takes the name for another type. */
function readOf(part: TsExpr): { cell: Binding; as: TsExpr | undefined } | undefined {
  if (part.kind !== "member" || part.name !== "value") return undefined;
  const [cell = part.object, as] = argumentsOf(part.object, "cast") ?? [];
  return cell.kind === "name" ? { cell: cell.binding, as } : undefined;
}

/** The missing variables that are only read, each with its type. */
function onlyRead(everything: List, home: TsModule): Map<Binding | undefined, TsExpr> {
  const found = new Map<Binding | undefined, TsExpr>();
  const declarations = declarationsIn(home.body);
  for (const { binding, init } of declarations) {
    const [type] = argumentsOf(init, "absent") ?? [];
    // Programs that disagree on what a name is each have their own.
    const isAlone = declarations.every((other) => other.binding === binding || other.binding.name !== binding.name);
    if (type && isAlone) found.set(binding, type);
  }
  visitExpressions(everything, (part) => {
    for (const target of targetsOf(part)) found.delete(readOf(target)?.cell);
    if (part.kind === "name") found.delete(part.binding);
    return !readOf(part);
  });
  return found;
}

/** Gathers the missing integers that are only read in one object, so that each needs no cell and no import. */
export function liftMissingConstants(modules: readonly TsModule[], facts: Facts): void {
  const home = modules.find(({ body }) =>
    body.some((top) => top.kind === "variable" && argumentsOf(top.init, "absent")),
  );
  if (!home) return;
  const types = onlyRead(
    modules.flatMap(({ body }) => body),
    home,
  );
  const gathered: Binding = { name: "missing", home };
  const [integers, others] = [new Set<Binding>(), new Set<Binding>()];
  const replace = (part: TsExpr): TsExpr | undefined => {
    const read = readOf(part);
    if (!read || !types.has(read.cell)) return undefined;
    const isInteger = runtimeName(read.as ?? types.get(read.cell)) === "int";
    (isInteger ? integers : others).add(read.cell);
    return isInteger ? ts.member(ts.name(gathered), read.cell.name) : undefined;
  };
  if (types.size > 0) for (const module of modules) replaceBody(module, rewrite(module.body, { replace }));
  if (integers.size === 0) return;

  const keys = [...integers].map(({ name }) => name).sort();
  const properties = keys.map((key) => ({ key, value: ts.literal("undefined") }));
  const values = ts.call(facts.runtime("", "absentNumbers"), { kind: "object", properties, tall: true });
  const rest = home.body.filter(
    (top) => top.kind !== "variable" || !integers.has(top.binding) || others.has(top.binding),
  );
  replaceBody(home, [...rest, { ...ts.constant(gathered, values), notes: { before: ["", HEADING] } }]);
}
