import type { Declared, Exception, Variable } from "../../bind/binding.ts";
import type { CursorDeclaration, Step } from "../../syntax/plsql-tree.ts";
import type { Rewriter } from "../rewriter.ts";
import type { Lowered } from "./guard.ts";

/** The variables that follow a cursor, whose attributes PL/pgSQL does not keep. */
export interface CursorState {
  readonly found: string;
  readonly rowCount: string;
}

/** What the rewrites of one PL/SQL block share. */
export class BlockState {
  /** In a handler, the variable that holds the error. */
  failure: string | undefined;
  /** SQL that was translated since this was last cleared reads the clock. */
  readsClock = false;
  isInForAll = false;
  /** The variable that is true while a statement that was built at run time is running, if there is such a one. */
  dynamicFlag: string | undefined;
  /** The labels that the translation has given to loops. */
  readonly loopLabels = new Map<Step, string>();
  /** For each statement that a GOTO goes to, the code that gets there from before it and from after it. */
  readonly gotos = new Map<Step, { readonly forward: string; readonly backward: string }>();
  /** What stands for each SAVEPOINT and ROLLBACK TO that a block's handlers account for. */
  readonly savepointSteps = new Map<Step, string>();
  /** Each COMMIT or ROLLBACK that no change can follow. */
  readonly lastEndings = new Set<Lowered>();
  /** In the body of one of the block's routines, the label that RETURN leaves and the variable for a result. */
  routine: { readonly exit: string; readonly result?: string; readonly returns?: Declared } | undefined;
  readonly clockedCursors = new Set<CursorDeclaration>();
  readonly cursors = new Map<Variable, CursorState>();
  readonly renamed = new Map<Variable, string>();
  /** The first exception that was declared under each name. */
  readonly exceptions = new Map<string, Exception>();
  /** The declarations that the translation adds to the outermost block. */
  readonly hoisted: string[] = [];
  readonly #rewriter: Rewriter;
  readonly #shared = new Map<string, string>();

  constructor(rewriter: Rewriter) {
    this.#rewriter = rewriter;
  }

  hoist(stem: string, type: string): string {
    const name = this.#rewriter.freshName(stem);
    this.hoisted.push(`${name} ${type};`);
    return name;
  }

  /** A variable that the whole block needs only one of. */
  shared(stem: string, type: string): string {
    const name = this.#shared.get(stem) ?? this.hoist(stem, type);
    this.#shared.set(stem, name);
    return name;
  }

  /** A name that the block does not use, for any statement that needs one. */
  sharedName(purpose: string, stem = purpose): string {
    const name = this.#shared.get(purpose) ?? this.#rewriter.freshName(stem);
    this.#shared.set(purpose, name);
    return name;
  }

  /** An array of what the last FORALL did. */
  bulkList(name: string): string {
    return this.shared(`bulk_${name}`, "integer[] := '{}'");
  }

  statementTime(): string {
    this.readsClock = true;
    return this.shared("statement_time", "timestamptz");
  }

  /** SQL%ROWCOUNT, if the block reads any attribute of the implicit cursor. */
  get rowCount(): string | undefined {
    return this.#rewriter.binding.asksImplicitCursor ? this.shared("sql_rowcount", "bigint") : undefined;
  }
}

export function blockOf({ block }: Rewriter): BlockState {
  if (!block) throw new Error("PL/SQL is being rewritten outside a block");
  return block;
}

/** Sets the time that SYSDATE is throughout a statement, where `work` or the cursor has one that reads it. */
export function clocked<T>(
  rewriter: Rewriter,
  work: () => T,
  cursor?: CursorDeclaration,
): [setting: string, result: T] {
  const block = blockOf(rewriter);
  block.readsClock = cursor !== undefined && block.clockedCursors.has(cursor);
  const result = work();
  return [block.readsClock ? `${block.statementTime()} := clock_timestamp(); ` : "", result];
}
