import type { TransactionRequest } from "../../../oracle/contract.ts";
import type { Command, Invocation } from "./invocation.ts";
import type { Template } from "./template.ts";

export async function endTransaction(call: Invocation, ending: "commit" | "rollback", release: boolean): Promise<void> {
  const { session } = call;
  if (release) session.closeCursors();
  else if (ending === "commit" && call.settings.ahead && session.transaction.commitAhead()) return;
  try {
    await (ending === "commit" ? session.transaction.commit() : session.transaction.rollback());
  } finally {
    if (release) await call.context.release(call.connectionName);
  }
}

/** A statement about the transaction that was built at run time. */
export function runRequest(call: Invocation, request: TransactionRequest): Promise<void> {
  const { transaction } = call.session;
  switch (request.verb) {
    case "commit":
    case "rollback":
      return endTransaction(call, request.verb, false);
    case "savepoint":
      return transaction.savepoint(request.name);
    case "rollback to":
      return transaction.rollbackTo(request.name);
    case "begin":
      return transaction.begin(request.snapshot, request.readOnly);
  }
}

/** COMMIT, ROLLBACK, SAVEPOINT and SET TRANSACTION, as Oracle spells them; undefined for anything else. */
export function compileTransaction(template: Template): Command | undefined {
  if (template.accept("savepoint")) {
    const name = template.name();
    return (call) => call.session.transaction.savepoint(name);
  }
  if (template.accept("set", "transaction")) {
    const readOnly = template.accept("read", "only");
    const snapshot = readOnly || template.accept("isolation", "level", "serializable");
    return (call) => call.session.transaction.begin(snapshot, readOnly);
  }
  const ending = template.choose("commit", "rollback");
  if (!ending) return undefined;
  template.accept("work");
  if (ending === "rollback" && template.accept("to")) {
    template.accept("savepoint");
    const name = template.name();
    return (call) => call.session.transaction.rollbackTo(name);
  }
  const release = template.accept("release");
  return (call) => endTransaction(call, ending, release);
}
