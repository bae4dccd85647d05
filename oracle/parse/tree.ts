import type { HostReference } from "../contract.ts";
import type { Token } from "./tokens.ts";

/** Token positions; `end` is one past the last. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Name extends Span {
  readonly parts: readonly Token[];
}

export interface DataType extends Span {
  /** Its words in upper case, such as "TIMESTAMP WITH TIME ZONE". */
  readonly name: string;
  readonly sizes: readonly string[];
}

export interface Call extends Span {
  readonly kind: "call";
  readonly name: Name;
  readonly args: readonly Expr[];
  readonly distinct: boolean;
  /** The ordering of WITHIN GROUP or KEEP. */
  readonly within?: Span & { readonly keep?: "FIRST" | "LAST"; readonly order: OrderBy };
  readonly over?: Span & { readonly expressions: readonly Expr[] };
}

export type Expr =
  | Call
  | (Span &
      (
        | { readonly kind: "number" | "string"; readonly token: Token }
        | { readonly kind: "null" | "default" }
        | { readonly kind: "typed-literal"; readonly type: "DATE" | "TIMESTAMP" | "INTERVAL" }
        | {
            readonly kind: "host";
            readonly reference: HostReference;
            readonly subscript?: Expr;
            readonly method?: string;
          }
        | { readonly kind: "name"; readonly name: Name; readonly outer: boolean }
        | { readonly kind: "star"; readonly qualifier?: Token }
        | { readonly kind: "attribute"; readonly owner: Expr; readonly attribute: string }
        | { readonly kind: "named"; readonly value: Expr }
        | { readonly kind: "unary"; readonly operator: string; readonly operand: Expr }
        | { readonly kind: "arithmetic"; readonly operator: string; readonly left: Expr; readonly right: Expr }
        | { readonly kind: "concat" | "and" | "or" | "list"; readonly items: readonly Expr[] }
        /** IN, BETWEEN and the comparison operators: `left` against each of `others`. */
        | { readonly kind: "compare"; readonly operator: string; readonly left: Expr; readonly others: readonly Expr[] }
        | { readonly kind: "like"; readonly left: Expr; readonly pattern: Expr; readonly escape?: Expr }
        | { readonly kind: "is-null"; readonly operand: Expr }
        | { readonly kind: "subquery" | "exists"; readonly query: Query }
        | {
            readonly kind: "case";
            readonly operand?: Expr;
            readonly tests: readonly Expr[];
            /** One for each test, then the ELSE. */
            readonly results: readonly Expr[];
          }
        | { readonly kind: "cast"; readonly operand: Expr; readonly type: DataType }
        | { readonly kind: "extract"; readonly field: string; readonly operand: Expr }
        | { readonly kind: "trim"; readonly characters?: Expr; readonly operand: Expr }
        | { readonly kind: "current-of"; readonly cursor: Token }
      ));

export type ExprOf<Kind extends Expr["kind"]> = Expr & { readonly kind: Kind };

/** A keyword and its condition. */
export interface Clause extends Span {
  readonly condition: Expr;
}

export interface OrderBy extends Span {
  readonly siblings: boolean;
  /** Each span takes in its ASC, DESC and NULLS. */
  readonly items: readonly (Span & { readonly value: Expr })[];
}

export interface Into extends Span {
  readonly bulk: boolean;
  readonly targets: readonly Expr[];
}

export interface Source extends Span {
  readonly kind: "source";
  readonly table?: Name;
  readonly partition?: Name;
  readonly query?: Query;
  readonly alias?: Token;
}

export interface Join extends Span {
  readonly kind: "join";
  readonly operands: readonly FromItem[];
  readonly conditions: readonly Expr[];
}

export type FromItem = Source | Join;

export interface SelectItem extends Span {
  readonly value: Expr;
  readonly alias?: Token;
}

export interface Select extends Span {
  readonly kind: "select";
  readonly distinct?: Span;
  readonly items: readonly SelectItem[];
  readonly into?: Into;
  readonly from: Span & { readonly items: readonly FromItem[] };
  readonly where?: Clause;
  readonly startWith?: Clause;
  readonly connectBy?: Clause & { readonly noCycle: boolean };
  readonly groupBy?: Span & { readonly items: readonly Expr[] };
  readonly having?: Clause;
}

export interface ForUpdate extends Span {
  readonly columns: readonly Name[];
  readonly waiting: "" | " NOWAIT" | " SKIP LOCKED";
  readonly seconds?: number;
}

export interface Query extends Span {
  readonly kind: "query";
  readonly commonTables: readonly { readonly name: Token; readonly columns: readonly Token[]; readonly query: Query }[];
  /** Joined by set operators. The span of a nested query leaves out its parentheses. */
  readonly operands: readonly (Select | Query)[];
  readonly operators: readonly Span[];
  readonly orderBy?: OrderBy;
  /** The counts of OFFSET and FETCH FIRST. */
  readonly rowCounts: readonly Expr[];
  readonly forUpdate?: ForUpdate;
}

export interface Returning extends Span {
  readonly values: readonly Expr[];
  readonly into: Into;
}

export interface Assignment extends Span {
  readonly columns: readonly Name[];
  readonly value: Expr;
}

export interface Insertion extends Span {
  readonly columns: readonly Name[];
  readonly values?: Expr;
}

export interface Insert extends Insertion {
  readonly kind: "insert";
  readonly target: Source;
  readonly query?: Query;
  readonly returning?: Returning;
}

export interface MultiInsert extends Span {
  readonly kind: "multi-insert";
  readonly firstOnly: boolean;
  readonly branches: readonly { readonly when?: Expr; readonly inserts: readonly Insert[] }[];
  readonly query: Query;
}

export interface Change extends Span {
  readonly kind: "update" | "delete";
  readonly target: Source;
  readonly assignments: readonly Assignment[];
  readonly where?: Clause;
  readonly returning?: Returning;
}

export interface Merge extends Span {
  readonly kind: "merge";
  readonly target: Source;
  readonly using: Source;
  readonly on: Expr;
  readonly matched?: Span & {
    readonly assignments: readonly Assignment[];
    readonly where?: Clause;
    readonly deleteWhere?: Clause;
  };
  readonly notMatched?: Span & { readonly insertion: Insertion; readonly where?: Clause };
}

export type DataStatement = Query | Insert | MultiInsert | Change | Merge;
