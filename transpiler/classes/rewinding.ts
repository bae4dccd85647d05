import type { Lowering } from "../emit/context.ts";
import * as ts from "../print/build.ts";
import type { TsModule } from "../print/tree.ts";
import { visitExpressions } from "../tidy/tree-walk.ts";
import { calleeOf } from "./idioms.ts";

export function runsAhead({ body }: TsModule): boolean {
  let found = false;
  visitExpressions(body, (part) => void (found ||= calleeOf(part)?.name === "runAhead"));
  return found;
}

/** A loop that runs ahead copies only objects that are known to hide no state, so each module names its plain classes. */
export function announceClasses(
  { output }: Lowering,
  modules: readonly TsModule[],
  looping: readonly TsModule[],
): void {
  const notes = { before: ["", "// The classes whose objects a loop under `runAhead` can rewind."] };
  for (const module of looping.length > 0 ? modules : []) {
    const classes = module.body.flatMap((part) =>
      part.kind === "class" && !part.layout ? [ts.name(part.binding)] : [],
    );
    if (classes.length === 0 && !looping.includes(module)) continue;
    module.body.push({
      ...ts.run(ts.call(ts.name(output.runtime("internal", "rewindableClasses")), ...classes)),
      notes,
    });
  }
}
