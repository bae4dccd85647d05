import type { Place } from "../../rules/place.ts";

/** A name in the output. The printer keeps `name` unless that would clash, and writes the imports. */
export interface Binding {
  readonly name: string;
  /** The module that exports it: an output module, or a package specifier. Undefined for a local. */
  home: TsModule | string | undefined;
  readonly traits?: Traits | undefined;
  /** Goes before the name where several at the top of a module have it, as the function of a static local does. */
  readonly qualifier?: string | undefined;
}

/** What is known of an export of the runtime, or of one call. Tidying goes by this, and never by a name. */
export interface Traits {
  /**
   * A call to it has no effect. It "computes" from its arguments alone, "reads" memory too, "allocates" new
   * storage, or "describes" a C type.
   */
  readonly call?: "computes" | "reads" | "allocates" | "describes" | undefined;
  /** The storage that it allocates is one scalar, one struct, or a row of SQL's targets. */
  readonly makes?: "cell" | "struct" | "row" | undefined;
  /** It "gives" a string with no NUL in it, or "bounds" its first argument by the size that is its second. */
  readonly text?: "gives" | "bounds";
  /** It "lends" bytes for its first argument, or "collects" such loans from a call. */
  readonly loan?: "lends" | "collects";
  /** It gives a tag that has the options in its argument, and can be kept for several statements. */
  readonly configures?: true;
  /** What can stand for a loan that starts blank. */
  readonly column?: TsExpr | undefined;
  /** As a type. With "string", it is a string that TypeScript does not narrow. */
  readonly type?: "number" | "pointer" | "any pointer" | "any text" | "string";
  readonly isNull?: true;
  /** The positions of the arguments that may be `null`. */
  readonly takesNull?: readonly number[] | undefined;
  /** The type of its result comes from that of its first argument. */
  readonly keepsType?: true;
  /** Its type says that it never returns. */
  readonly stops?: boolean;
}

export interface TsParameter {
  readonly binding: Binding;
  readonly type?: TsType | undefined;
  readonly rest?: boolean | undefined;
}

export interface TsProperty {
  readonly key: string;
  readonly value: TsExpr;
  /** `value as type` */
  readonly type?: TsType | undefined;
  readonly notes?: TsNotes | undefined;
}

export type TsType =
  | { readonly kind: "keyword"; readonly text: string }
  | { readonly kind: "named"; readonly of: Binding | string; readonly args?: readonly TsType[] | undefined }
  | { readonly kind: "typeof"; readonly of: Binding }
  | { readonly kind: "list"; readonly element: TsType }
  | { readonly kind: "tuple"; readonly elements: readonly TsType[] }
  | { readonly kind: "union"; readonly options: readonly TsType[] }
  | { readonly kind: "function"; readonly parameters: readonly TsParameter[]; readonly result: TsType };

export type TsExpr =
  /** A number, keyword or JavaScript global, as it is printed. */
  | { readonly kind: "literal"; readonly text: string }
  | { readonly kind: "string"; readonly value: string }
  /** `parts` are the values that the tag sees; the printer escapes them. */
  | {
      readonly kind: "template";
      readonly tag: TsExpr | undefined;
      readonly parts: readonly string[];
      readonly values: readonly TsExpr[];
      /** Otherwise the lines of a tagged template are indented with their statement. */
      readonly verbatim?: boolean | undefined;
      /** It is a format with its values, whose tag joins lines that end in a backslash. */
      readonly isMessage?: boolean | undefined;
      /** What is lent to it is only written: the first value comes back if nothing is stored. */
      readonly onlyFills?: boolean | undefined;
    }
  | { readonly kind: "name"; readonly binding: Binding }
  | {
      readonly kind: "member";
      readonly object: TsExpr;
      readonly name: string;
      /** What a pointer points at, or the size of a C type. */
      readonly means?: "contents" | "size" | undefined;
      /** It is declared as this type or `null`. */
      readonly nullable?: TsType | undefined;
    }
  | { readonly kind: "index"; readonly object: TsExpr; readonly index: TsExpr }
  | {
      readonly kind: "call";
      readonly callee: TsExpr;
      readonly args: readonly TsExpr[];
      readonly typeArgs?: readonly TsType[] | undefined;
      /** For a method of the runtime's. A function's are its binding's. */
      readonly traits?: Traits | undefined;
    }
  /** `await`, `void` and `...` are prefixes too. */
  | { readonly kind: "prefix"; readonly operator: string; readonly operand: TsExpr }
  /** With a type, it is `operand as type`. */
  | {
      readonly kind: "postfix";
      readonly operator: string;
      readonly operand: TsExpr;
      readonly type?: TsType | undefined;
    }
  /** Assignments and the comma are binary too. */
  | { readonly kind: "binary"; readonly operator: string; readonly left: TsExpr; readonly right: TsExpr }
  | { readonly kind: "conditional"; readonly test: TsExpr; readonly whenTrue: TsExpr; readonly whenFalse: TsExpr }
  | { readonly kind: "array"; readonly elements: readonly TsExpr[] }
  | { readonly kind: "object"; readonly properties: readonly TsProperty[]; readonly tall?: boolean | undefined }
  | {
      readonly kind: "arrow";
      readonly parameters: readonly TsParameter[];
      readonly body: TsExpr | readonly TsStmt[];
      readonly async?: boolean | undefined;
    };

/** Comments are printed as they are, with their delimiters; "" stands for a blank line. */
export interface TsNotes {
  readonly before?: readonly string[] | undefined;
  readonly after?: string | undefined;
}

export interface TsCase {
  /** Undefined for `default`. */
  readonly test: TsExpr | undefined;
  readonly body: readonly TsStmt[];
  readonly notes?: TsNotes | undefined;
}

/** `const [a, , b]`; without a keyword, it assigns. An empty literal is a hole. */
export interface TsPattern {
  readonly keyword: "const" | "let" | undefined;
  readonly targets: readonly TsExpr[];
}

export type TsStmt = { readonly notes?: TsNotes | undefined; readonly place?: Place | undefined } & (
  | { readonly kind: "expression"; readonly expression: TsExpr }
  | {
      readonly kind: "variable";
      readonly keyword: "const" | "let";
      readonly binding: Binding;
      readonly type?: TsType | undefined;
      /** The type that was left out, as TypeScript infers it. */
      readonly inferred?: TsType | undefined;
      readonly init: TsExpr | undefined;
    }
  | { readonly kind: "unpack"; readonly pattern: TsPattern; readonly value: TsExpr }
  | {
      readonly kind: "function";
      readonly binding: Binding;
      readonly async: boolean;
      /** Only the start of a program calls it, which can do without its last parameters. */
      readonly isOnlyStarted?: boolean | undefined;
      /** No NaN can come to a `<` or its like in it. */
      readonly ordersOnlyIntegers?: boolean | undefined;
      readonly parameters: readonly TsParameter[];
      readonly result: TsType;
      readonly body: readonly TsStmt[];
    }
  | { readonly kind: "type"; readonly binding: Binding; readonly type: TsType }
  | {
      readonly kind: "interface";
      readonly binding: Binding;
      readonly base: TsType | undefined;
      readonly members: readonly {
        readonly key: string;
        readonly type: TsType;
        readonly notes?: TsNotes | undefined;
      }[];
    }
  /** Only the last stage before printing writes one. */
  | {
      readonly kind: "class";
      readonly binding: Binding;
      readonly base: Binding | undefined;
      /** With a `layout`, they lie in bytes. */
      readonly fields: readonly {
        readonly key: string;
        readonly type: TsType | undefined;
        readonly init?: TsExpr | undefined;
        readonly notes?: TsNotes | undefined;
      }[];
      readonly layout: { readonly type: TsType; readonly value: TsExpr } | undefined;
      readonly methods: readonly TsMethod[];
    }
  | { readonly kind: "block"; readonly body: readonly TsStmt[] }
  | { readonly kind: "labelled"; readonly label: string; readonly body: TsStmt }
  | {
      readonly kind: "if";
      readonly test: TsExpr;
      readonly whenTrue: readonly TsStmt[];
      readonly whenFalse: readonly TsStmt[] | undefined;
    }
  | { readonly kind: "while"; readonly test: TsExpr; readonly body: readonly TsStmt[] }
  | { readonly kind: "do"; readonly test: TsExpr; readonly body: readonly TsStmt[] }
  | {
      readonly kind: "for";
      readonly init: TsStmt | undefined;
      readonly test: TsExpr | undefined;
      readonly step: TsExpr | undefined;
      readonly body: readonly TsStmt[];
    }
  /** `for (const item of subject)`, or `for await` */
  | {
      readonly kind: "each";
      readonly async: boolean;
      readonly item: Binding;
      /** Stands in place of `const item`. */
      readonly pattern?: TsPattern | undefined;
      readonly subject: TsExpr;
      readonly body: readonly TsStmt[];
    }
  | { readonly kind: "switch"; readonly subject: TsExpr; readonly cases: readonly TsCase[] }
  | {
      readonly kind: "try";
      readonly body: readonly TsStmt[];
      readonly caught: Binding;
      readonly handler: readonly TsStmt[];
    }
  /** `try … finally`, which only stages after tidying write. */
  | { readonly kind: "guarded"; readonly body: readonly TsStmt[]; readonly finalizer: readonly TsStmt[] }
  | { readonly kind: "break" | "continue"; readonly label?: string | undefined }
  | { readonly kind: "return"; readonly value: TsExpr | undefined }
  | { readonly kind: "throw"; readonly value: TsExpr }
  /** Only its notes. */
  | { readonly kind: "nothing" }
);

export interface TsMethod {
  readonly key: string;
  readonly isStatic: boolean;
  readonly async: boolean;
  readonly parameters: readonly TsParameter[];
  readonly result: TsType;
  readonly body: readonly TsStmt[];
  readonly notes?: TsNotes | undefined;
  readonly place?: Place | undefined;
}

export interface TsModule {
  /** Relative to the output folder, such as "src/store.ts". */
  readonly path: string;
  /** The legacy file that it stands for. */
  readonly origin: string | undefined;
  readonly body: TsStmt[];
  /** Exported even if no other module uses them. */
  readonly exports: Set<Binding>;
  /** Imported first, for their effect. */
  readonly effects: TsModule[];
}
