import type { Rule } from "../rule.ts";
import type { Context } from "./state.ts";

export const handlerLoop: Rule = {
  id: "proc/handler-loop",
  title: "Statement under its own error handler",
  status: "note",
  explanation:
    "The handler's own statement is still under the WHENEVER SQLERROR that leads to it. If it fails, as a ROLLBACK " +
    "does when there is no connection, the handler starts again, for ever. The migration keeps this.",
  remedy: "Put `EXEC SQL WHENEVER SQLERROR CONTINUE` at the start of the handler.",
  basis: "documented",
  example: {
    files: {
      "main.pc":
        "#include <sqlca.h>\n\nint main(void) {\n  EXEC SQL WHENEVER SQLERROR GOTO failed;\n  EXEC SQL COMMIT;\n" +
        "  return 0;\nfailed:\n  EXEC SQL ROLLBACK;\n  return 1;\n}\n",
    },
  },
};

/** Whether the label stands above the statement, with no end of a function between them. */
function followsLabel({ statement: { place } }: Context, label: string): boolean {
  const lines = place.file.text.split("\n", place.line);
  const at = lines.findLastIndex((line) => line.startsWith("}") || /^\s*(\w+)\s*:/.exec(line)?.[1] === label);
  return at >= 0 && !lines[at]!.startsWith("}");
}

export function noteHandlerLoop(context: Context): void {
  const [, label, callee] = /^(?:goto (\w+);|(\w+)\s*\()/.exec(context.whenever("sqlerror") ?? "") ?? [];
  const handler =
    label && followsLabel(context, label) ? label : callee === context.scope.functionName ? callee : undefined;
  if (handler)
    context.report(
      handlerLoop,
      context.statement.place,
      `if this statement fails, ${handler} runs it again, without end`,
    );
}
