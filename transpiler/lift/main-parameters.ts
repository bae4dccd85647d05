import type { Binding, TsModule } from "../print/tree.ts";
import { runtimeName } from "./facts.ts";
import { visitExpressions } from "./tree-walk.ts";

/** Drops the `argc` and `argv` that a `main` ignores, if nothing but the start of its program calls it. */
export function dropUnusedArguments(modules: readonly TsModule[]): void {
  const used = new Set<Binding>();
  visitExpressions(
    modules.flatMap(({ body }) => body),
    (part) => {
      if (part.kind === "name") used.add(part.binding);
      return !(part.kind === "call" && runtimeName(part.callee) === "runMain" && part.args[0]?.kind === "name");
    },
  );
  for (const { body } of modules) {
    body.forEach((fn, at) => {
      if (fn.kind !== "function" || fn.binding.name !== "main" || used.has(fn.binding)) return;
      body[at] = {
        ...fn,
        parameters: fn.parameters.slice(0, fn.parameters.findLastIndex(({ binding }) => used.has(binding)) + 1),
      };
    });
  }
}
