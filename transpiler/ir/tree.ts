import type { Place } from "../../rules/place.ts";
import type { Comment, Macro, Preprocessed } from "../source/token.ts";
import type { Membership } from "./cpp.ts";
import type { SqlStatement, SqlStatus } from "./sql.ts";
import type { CRecord, CType, Enumerator, Field, FunctionType, Trivia, Typedef } from "./types.ts";

/** One object per variable and unit, however often it is declared there. */
export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  /** Its name in the output, where `name` is a C++ link name. */
  spelling?: string | undefined;
  type: CType;
  place: Place;
  storage: "local" | "parameter" | "static local" | "static" | "external";
  /** This unit gives it storage, if only tentatively. */
  defined: boolean;
  init: Initializer | undefined;
  /** The runtime module that exports it, when a bundled header declares it. */
  library: string | undefined;
  /** Used with no declaration in sight, so a missing header must have it. */
  readonly implicit: boolean;
  /** The struct member that it stands for, in an `EXEC SQL VAR` between the members. */
  readonly field?: Field | undefined;
  /** A parameter's type as it was written: Pro*C takes `char name[20]` for an array even there. */
  written?: CType | undefined;
  /** A parameter that stands for `*pointer`: its last value goes back to the caller. An "out" one is not passed in. */
  returned?: "in and out" | "out" | undefined;
  /** For a `char *` parameter that is only given whole arrays, the size of the largest. */
  room?: number | undefined;
  /** As a member's. */
  elements?: Field;
  /** A local that was static in the source, and so starts as zeros. */
  readonly isZeroed?: boolean;
  /** For a local that C++ source declares: the variable is the address of an "object", is a "reference", or holds a "value". */
  declaredAs?: "object" | "reference" | "value";
  /** It yields to a definition that is not weak. */
  weak?: boolean;
  trivia: Trivia;
}

export interface CFunction {
  readonly kind: "function";
  readonly name: string;
  type: FunctionType;
  place: Place;
  storage: "static" | "external";
  definition: FunctionDefinition | undefined;
  library: string | undefined;
  /** From `__attribute__((…))`; bundled headers use `noreturn`, `differs`, `fallback` and `unsupported`. */
  readonly attributes: Set<string>;
  /** Called with no declaration in sight. */
  implicit: boolean;
  /** It yields to a definition that is not weak, and may have none. */
  weak?: boolean;
  /** The priority of a constructor. */
  beforeMain?: number;
  /** The priority of a destructor. */
  afterMain?: number;
  /** In C++, `name` is the link name, such as `Stock::reserve(long)`. This is its name in the output. */
  spelling?: string | undefined;
  /** The name that it would have in C. */
  nameInC?: string | undefined;
  member?: Membership | undefined;
  /** Each unit that uses it has a copy, and all copies are one function. */
  inline?: boolean;
  /** It only returns a value, and the output writes it as an arrow function wherever it is named. */
  isLambda?: boolean;
}

export type DefinedFunction = CFunction & { definition: FunctionDefinition };

export interface FunctionDefinition {
  readonly parameters: readonly Variable[];
  readonly body: Block;
  readonly place: Place;
  readonly trivia: Trivia;
}

export type Declared = Variable | CFunction | Typedef | Enumerator;

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "<<" | ">>" | "&" | "|" | "^";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** An expression's type is the one before any conversion: an array is still an array. */
export type Expr = { readonly type: CType; readonly place: Place } & (
  | { readonly kind: "integer"; readonly value: bigint; readonly spelling: string }
  | { readonly kind: "float"; readonly value: number; readonly spelling: string }
  /** `value` is text in the encoding of its file. */
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "function"; readonly function: CFunction }
  | { readonly kind: "enumerator"; readonly enumerator: Enumerator }
  /** A whole use of an object-like macro that is a constant. */
  | { readonly kind: "named"; readonly macro: Macro; readonly value: Expr }
  /** A whole use of a function-like macro that means the same as a call; `body` names only `parameters`. */
  | {
      readonly kind: "macro call";
      readonly macro: Macro;
      readonly parameters: readonly Variable[];
      readonly body: Expr;
      readonly args: readonly Expr[];
    }
  | { readonly kind: "unary"; readonly operator: "-" | "+" | "~" | "!"; readonly operand: Expr }
  | { readonly kind: "address"; readonly operand: Expr }
  /** In place of `&operand`, for a `returned` parameter or one that is lent a copy. The call assigns it when it ends. */
  | { readonly kind: "returned"; readonly operand: Expr }
  | { readonly kind: "deref"; readonly operand: Expr }
  | { readonly kind: "index"; readonly base: Expr; readonly index: Expr }
  /** `p->x` is a member of a deref. */
  | { readonly kind: "member"; readonly object: Expr; readonly field: Field }
  | { readonly kind: "arithmetic"; readonly operator: ArithmeticOperator; readonly left: Expr; readonly right: Expr }
  | { readonly kind: "compare"; readonly operator: ComparisonOperator; readonly left: Expr; readonly right: Expr }
  | { readonly kind: "logical"; readonly operator: "&&" | "||"; readonly left: Expr; readonly right: Expr }
  | {
      readonly kind: "assign";
      readonly operator: ArithmeticOperator | undefined;
      readonly target: Expr;
      readonly value: Expr;
    }
  | { readonly kind: "step"; readonly operator: "++" | "--"; readonly prefix: boolean; readonly target: Expr }
  | { readonly kind: "conditional"; readonly test: Expr; readonly whenTrue: Expr; readonly whenFalse: Expr }
  | { readonly kind: "comma"; readonly left: Expr; readonly right: Expr }
  | { readonly kind: "cast"; readonly operand: Expr }
  /** gcc evaluates arguments from right to left. With `inOrder`, the first goes first, as the object of a method does. */
  | { readonly kind: "call"; readonly callee: Expr; readonly args: readonly Expr[]; readonly inOrder?: true }
  /** With `namesClass`, it hands a C++ class to the runtime. */
  | { readonly kind: "sizeof"; readonly of: CType; readonly operand: Expr | undefined; readonly namesClass?: true }
  | { readonly kind: "compound literal"; readonly init: Initializer }
  /** GNU's `({ … })`. */
  | { readonly kind: "statements"; readonly body: Block }
  | { readonly kind: "va_arg"; readonly list: Expr }
);

export type ExprOf<Kind extends Expr["kind"]> = Extract<Expr, { kind: Kind }>;

/** With designators and left-out braces resolved. What is absent is zero. */
export type Initializer =
  | { readonly kind: "value"; readonly value: Expr }
  | { readonly kind: "elements"; readonly elements: Map<number, Initializer> }
  | { readonly kind: "fields"; readonly fields: Map<Field, Initializer> };

/** Source that could not be understood. */
export interface Untranslated {
  readonly reason: string;
  readonly source: string;
}

export type Stmt = { readonly place: Place; readonly trivia: Trivia } &
  /** With `isResult` it ends a statement expression, whose value it is. */
  (
    | { readonly kind: "expression"; readonly expression: Expr; readonly isResult?: true }
    | { readonly kind: "declare"; readonly variable: Variable }
    | {
        readonly kind: "block";
        readonly body: readonly Stmt[];
        readonly endLine?: number;
        readonly closingComments?: readonly Comment[] | undefined;
      }
    | { readonly kind: "if"; readonly test: Expr; readonly whenTrue: Stmt; readonly whenFalse: Stmt | undefined }
    | { readonly kind: "while"; readonly test: Expr; readonly body: Stmt }
    | { readonly kind: "do"; readonly test: Expr; readonly body: Stmt }
    | {
        readonly kind: "for";
        readonly init: readonly Stmt[];
        readonly test: Expr | undefined;
        readonly step: Expr | undefined;
        readonly body: Stmt;
      }
    /** A turn for each element of an array. `next` sets `item` to the element, or to its address if it is a struct. */
    | { readonly kind: "each"; readonly item: Variable; readonly array: Expr; readonly next: Expr; readonly body: Stmt }
    /** Runs `fetch` before each turn, and ends at the outcome `until`, before the statement's own checks. */
    | {
        readonly kind: "rows";
        readonly fetch: StmtOf<"sql">;
        readonly until: "not found" | "not zero";
        readonly body: Stmt;
        /** Statements that the loop has made needless. Their comments and findings stay. */
        readonly absorbed: readonly Stmt[];
      }
    | { readonly kind: "switch"; readonly subject: Expr; readonly body: Block }
    /** Labels and cases mark a position in a block; `value` is undefined for `default`. */
    | { readonly kind: "case"; readonly value: Expr | undefined }
    /** With `catches`, the statements of that dialect that go here on an error do so by an exception. */
    | { readonly kind: "label"; readonly name: string; readonly catches?: SqlStatus["dialect"] }
    | { readonly kind: "goto"; readonly label: string }
    | { readonly kind: "break" }
    | { readonly kind: "continue" }
    | { readonly kind: "return"; readonly value: Expr | undefined }
    | { readonly kind: "sql"; readonly statement: SqlStatement }
    /** Any C++ exception leads to `handler`, which passes on those that it does not take. */
    | { readonly kind: "try"; readonly body: Block; readonly handler: Block; readonly onlyCleansUp: boolean }
    | { readonly kind: "empty" }
    | ({ readonly kind: "untranslated" } & Untranslated)
  );

export type StmtOf<Kind extends Stmt["kind"]> = Extract<Stmt, { kind: Kind }>;
export type Block = StmtOf<"block">;
export type Loop = StmtOf<"while" | "do" | "for" | "each" | "rows">;

/** What a unit declares, in order. Types declared inside functions are here too. */
export type Item =
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "function"; readonly function: CFunction }
  | { readonly kind: "record"; readonly record: CRecord }
  | { readonly kind: "typedef"; readonly typedef: Typedef }
  | { readonly kind: "enumerator"; readonly enumerator: Enumerator }
  /** File-scope SQL, untranslated source, or comments with nothing left to stand beside. */
  | { readonly kind: "statement"; readonly statement: Stmt };

/** A source file with its headers. */
export interface Unit {
  readonly source: Omit<Preprocessed, "tokens" | "forgetMacros">;
  items: readonly Item[];
  /** The variables and functions at file scope or declared `extern`, by name. */
  readonly symbols: ReadonlyMap<string, Variable | CFunction>;
}
