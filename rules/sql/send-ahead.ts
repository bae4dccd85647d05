import type { CFunction, Declared, Stmt } from "../../transpiler/parse/tree.ts";
import type { Place } from "../../transpiler/read/source.ts";
import type { SqlLowering, SqlScope, SqlStatement } from "../../transpiler/sql/contract.ts";
import type { Translated } from "../../transpiler/sql/dialect.ts";
import { handlerIgnores } from "../../transpiler/sql/handler.ts";
import { changesUntil } from "../../transpiler/sql/unobserved.ts";
import type { Rule } from "../rule.ts";

export const sendAhead: Rule = {
  id: "sql/send-ahead",
  title: "Statement sent without waiting",
  status: "emulated",
  explanation:
    "Nothing looks at this statement's outcome, and no input or output happens, before a later statement with " +
    "the same error handler. So it travels with that one, and its error arrives there with the same `sqlca`. " +
    "Runs of one statement in a loop become a batch. If you add code that reads `sqlca` or has an effect after " +
    "it, remove `.ahead`. `ECPG2TS_FAST_PATHS_OFF=send-ahead` turns it off.",
  basis: "tested",
  example: {
    files: {
      "main.pgc":
        "int main(void) {\n  EXEC SQL WHENEVER SQLERROR STOP;\n  EXEC SQL DELETE FROM orders;\n" +
        "  EXEC SQL COMMIT;\n  return 0;\n}\n",
    },
  },
};

interface Step {
  readonly owner: Declared | undefined;
  /** The C that follows an error. */
  readonly action: string;
  /** It may go ahead itself, and then reports nothing. */
  readonly deferrable: boolean;
}

/** Knows one unit's statements, and decides for each whether it need be waited for. */
export class SendAhead {
  readonly #steps = new Map<SqlStatement, Step>();

  /** `action` is undefined for a statement that cannot report an earlier one's error. */
  add(statement: SqlStatement, scope: SqlScope, action: string | undefined, { ahead }: Translated): void {
    if (action === undefined || scope.functionName === undefined) return;
    const deferrable = ahead !== undefined && statement.after.length === 1;
    this.#steps.set(statement, { owner: scope.lookup(scope.functionName), action, deferrable });
  }

  goesAhead(statement: SqlStatement, place: Place, lowering: SqlLowering): boolean {
    const step = this.#steps.get(statement);
    const [test] = statement.after;
    if (!step?.deferrable || step.owner?.kind !== "function" || test?.kind !== "if") return false;
    if (!this.#unobserved(statement, step, step.owner, test.whenTrue, lowering)) return false;
    lowering.report(sendAhead, place, "goes to the server together with a later statement");
    return true;
  }

  #unobserved(start: SqlStatement, { action }: Step, owner: CFunction, handler: Stmt, lowering: SqlLowering): boolean {
    const changed = changesUntil(owner, start, lowering.pointsIntoStatus, (statement) => {
      const step = this.#steps.get(statement);
      return step?.action !== action ? "observes" : step.deferrable ? "passes" : "reports";
    });
    const watched = ["atexit", "signal", "sigaction", "pthread_create"].some((name) => lowering.uses(name));
    return changed !== undefined && handlerIgnores(owner, handler, changed, watched);
  }
}
