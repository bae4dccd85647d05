import type { ConstructId, ConstructStatus } from "./constructs.ts";
import type { Schema } from "./schema.ts";

/** `char` is text that compares blank-padded. `number` may have a fraction. */
export type ValueKind = "integer" | "number" | "text" | "char" | "date" | "raw" | "cursor";

/** A struct stays one slot: whoever binds it spreads it into its members. */
export type BindKind = ValueKind | "struct";

/** A host variable or placeholder as it stands in the statement. */
export interface HostReference {
  /** The C expression, or the placeholder's name or number, without its colon. */
  readonly name: string;
  readonly indicator?: string;
  /** Its place among all of the statement's references, INTO targets included, from 0. */
  readonly index: number;
  readonly offset: number;
}

/** A place in the rewritten text that takes a value. A reference may have several slots, or none. */
export type Slot = HostReference | { readonly currentOf: string };

export interface RewriteOptions {
  /** For a host array, the kind of its elements. Undefined where it is not known. */
  readonly kindOf?: (reference: HostReference) => BindKind | undefined;
  readonly schema?: Schema;
  /** Adds the ROWID of the locked table as a query's last column, for a cursor that CURRENT OF names. */
  readonly withRowid?: boolean;
}

export type StatementKind =
  | "select"
  | "insert"
  | "update"
  | "delete"
  | "merge"
  /** One stored routine, whose arguments may be written to: see `planCall`. */
  | "call"
  /** The body of a PL/pgSQL function: see `blockFunction`. */
  | "block"
  /** Commits before and after. */
  | "ddl"
  /** ALTER SESSION. */
  | "session"
  /** COMMIT, ROLLBACK, SAVEPOINT and SET TRANSACTION. */
  | "transaction"
  /** LOCK TABLE, SET ROLE and SET CONSTRAINTS. */
  | "other";

export interface ConstructUse {
  readonly id: ConstructId;
  readonly offset: number;
  readonly status: ConstructStatus;
  readonly message: string;
}

export interface Rewritten {
  readonly ok: true;
  readonly kind: StatementKind;
  /** PostgreSQL text, cut at the slots: there is one part more than there are slots. */
  readonly parts: readonly string[];
  readonly slots: readonly Slot[];
  /** Every reference in source order, which is the order of a USING list. */
  readonly references: readonly HostReference[];
  /** Where the result columns go. The INTO clause itself is not in `parts`. */
  readonly into: readonly HostReference[];
  /** It stood as PL/SQL, so it counts no rows and text that does not fit is an error. */
  readonly plsql: boolean;
  /** The names of the references that a block may assign. */
  readonly assigned: readonly string[];
  /** The names of the references that a block uses as arrays. */
  readonly arrays: readonly string[];
  /** The block may ask for a COMMIT or ROLLBACK, to run once it has succeeded: the setting `ora.ending` says which. */
  readonly ending?: "recorded";
  readonly forUpdate: boolean;
  /** From FOR UPDATE WAIT: how long to wait for a lock. */
  readonly waitSeconds?: number;
  /** What ALTER SESSION sets, by lower-case name. */
  readonly settings: Readonly<Record<string, string>>;
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  readonly routines: readonly string[];
  readonly helpers: readonly string[];
  readonly constructs: readonly ConstructUse[];
}

export interface Refused {
  readonly ok: false;
  readonly construct: ConstructId;
  readonly offset: number;
  readonly message: string;
  /** The sqlcode to give at run time. */
  readonly sqlcode: number;
}
