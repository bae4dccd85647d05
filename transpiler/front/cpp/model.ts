import type { CFunction, Expr, Stmt, Variable } from "../../ir/tree.ts";
import type { CRecord, CType, Field, FunctionType } from "../../ir/types.ts";
import type { Token } from "../../source/token.ts";
import type { Cursor } from "../c/cursor.ts";

export class Scope {
  readonly kind: "namespace" | "class" | "block" | "template";
  readonly parent: Scope | undefined;
  /** What stands before its names in a link name, such as "bank::risk::". */
  readonly prefix: string;
  readonly names = new Map<string, Entity>();
  /** Classes and enums, which a function or variable of the same name hides. */
  readonly tags = new Map<string, CType>();
  /** From `using namespace`. */
  readonly used: Scope[] = [];
  owner: ClassInfo | undefined;

  constructor(kind: Scope["kind"], parent: Scope | undefined, prefix = parent?.prefix ?? "") {
    this.kind = kind;
    this.parent = parent;
    this.prefix = prefix;
  }
}

/** Source that is parsed when it is needed, with the names that were in scope where it stands. */
export interface Deferred {
  readonly text: Cursor;
  readonly scope: Scope;
}

export interface ObjectEntity {
  readonly kind: "object";
  readonly variable: Variable;
  /** The variable holds the object's address, as for a reference or a local of a class. */
  readonly indirect: boolean;
  /** The value of a `const` integer. */
  constant?: Expr | undefined;
  /** Gives a template's static member its storage. */
  define?: (() => void) | undefined;
}

export interface FieldEntity {
  readonly kind: "field";
  readonly owner: ClassInfo;
  /** More than one inside an anonymous union. */
  readonly path: readonly Field[];
  readonly isMutable: boolean;
}

export interface Callable {
  readonly kind: "function";
  /** "operator+" for an operator, and the class's name after "~" for a destructor. */
  readonly name: string;
  readonly owner: ClassInfo | undefined;
  readonly special: "constructor" | "destructor" | "conversion" | undefined;
  /** Without the object. */
  type: FunctionType;
  readonly isConst: boolean;
  readonly isVolatile?: boolean | undefined;
  readonly isStatic: boolean;
  readonly isExplicit: boolean;
  readonly defaults: (Deferred | undefined)[];
  readonly symbol: CFunction;
  /** For a virtual function, what a call goes through. */
  dispatcher?: Callable | undefined;
  /** The compiler supplies it. */
  implicit?: true;
  template?: FunctionTemplate | undefined;
  /** The method that an assignment to its result calls instead, as for a string's `[]`. */
  storedBy?: string | undefined;
  /** Makes its definition, at the first use. */
  define?: (() => void) | undefined;
}

export type TemplateArgument =
  | { readonly kind: "type"; readonly type: CType }
  /** With `parameter`, it stands for that one while arguments are deduced. */
  | { readonly kind: "value"; readonly value: bigint; readonly type: CType; readonly parameter?: string };

export interface TemplateParameter {
  readonly name: string;
  /** The type of a value; undefined for a type. */
  readonly type: CType | undefined;
  readonly fallback: Cursor | undefined;
}

export interface Template extends Deferred {
  readonly parameters: readonly TemplateParameter[];
}

export interface ClassTemplate {
  readonly kind: "class template";
  readonly name: string;
  readonly scope: Scope;
  parameters: readonly TemplateParameter[];
  definition: Template | undefined;
  readonly instances: Map<string, ClassInfo>;
  /** Members that are defined outside the class. */
  readonly members: Template[];
  readonly specialisations: (Template & { readonly pattern: readonly TemplateArgument[] })[];
}

export interface FunctionTemplate {
  readonly kind: "function template";
  readonly name: string;
  readonly owner: ClassInfo | undefined;
  readonly isExplicit: boolean;
  /** Its type, with dependent types for its parameters. */
  readonly pattern: FunctionType;
  readonly declaration: Template;
  definition: Template | undefined;
  readonly instances: Map<string, Callable | undefined>;
}

export type Overload = Callable | FunctionTemplate;

export type Entity =
  | ObjectEntity
  | FieldEntity
  | ClassTemplate
  | { readonly kind: "type"; readonly type: CType }
  | { readonly kind: "constant"; readonly value: Expr; readonly parameter?: string | undefined }
  | { readonly kind: "functions"; readonly overloads: readonly Overload[] }
  | { readonly kind: "namespace"; readonly scope: Scope };

/** A class, struct or union. */
export interface ClassInfo {
  name: string;
  /** Its part in link names. */
  key: string;
  readonly record: CRecord;
  type: CType;
  readonly scope: Scope;
  /** Only the library's streams have more than one. */
  readonly bases: ClassInfo[];
  readonly ownFields: Field[];
  readonly constructors: Overload[];
  readonly conversions: Callable[];
  /** The final overriders, those that it inherits too. */
  readonly virtuals: Callable[];
  destructor: Callable | undefined;
  instanceOf: { readonly template: ClassTemplate; readonly args: readonly TemplateArgument[] } | undefined;
  /** Parses the body of a template's instance. */
  complete: (() => void) | undefined;
  /** Why no object of it can be translated. */
  broken: string | undefined;
}

/** A function's name, before its arguments choose among the overloads. */
export interface OverloadSet {
  readonly name: string;
  readonly overloads: readonly Overload[];
  readonly args?: readonly TemplateArgument[] | undefined;
  readonly object?: Operand | undefined;
  /** Written with its class, which makes a call of a virtual function a direct one. */
  readonly isQualified?: boolean;
}

/** An expression, with what C++ knows of it and C does not. */
export interface Operand {
  readonly expr: Expr;
  /** Never a reference. It is `bool` or `char` where C's is `int`. */
  readonly type: CType;
  readonly isLvalue: boolean;
  /** A temporary of a class, which can be made right where a copy of it is wanted. */
  readonly fresh?: Fresh | undefined;
  readonly functions?: OverloadSet | undefined;
  /** Stands in for a call of it. */
  readonly calls?: ((args: readonly Operand[]) => Operand) | undefined;
  /** Stands in for an assignment to it. */
  readonly store?: ((value: Operand) => Operand) | undefined;
}

export interface Fresh {
  /** Gives the address of the new object. */
  readonly create: Expr;
  /** Constructs it at an address instead. A function's result cannot be. */
  readonly into?: ((address: Expr) => Expr) | undefined;
}

/** What must run when a scope is left. */
export interface Cleanup {
  run(): Stmt[];
  /** It runs on a "jump" or at the scope's end, when an exception passes, or both. */
  readonly when: "always" | "jump" | "exception";
  /** The statement after which it is due. */
  readonly after: Stmt | undefined;
}

/** The state of the function whose body is being parsed. */
export class Frame {
  readonly callable: Callable;
  readonly self: Variable | undefined;
  readonly cleanups: Cleanup[] = [];
  /** The loops and switches around, each with the number of cleanups that were due outside it. */
  readonly breakables: { readonly isLoop: boolean; readonly depth: number }[] = [];
  readonly labels = new Map<string, readonly Cleanup[]>();
  /** A `goto` learns what it leaves only once its label is known. */
  readonly gotos: { readonly label: Token; readonly due: readonly Cleanup[]; readonly body: Stmt[] }[] = [];
  /** The name that every `return` gives, and the outermost scope, whose local of that name is the result itself. */
  namedResult: { readonly name: string; readonly scope: Scope; variable?: Variable } | undefined;

  constructor(callable: Callable, self: Variable | undefined) {
    this.callable = callable;
    this.self = self;
  }
}
