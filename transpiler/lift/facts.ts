import { partsOf } from "../print/references.ts";
import type { Binding, TsExpr, TsModule, TsType } from "../print/tree.ts";
import type { Fn } from "./tree-walk.ts";
import { methodCall, targetOf } from "./uses.ts";

const RUNTIME = "@ecpg2ts/runtime";
const DESCRIPTOR_MAKERS = new Set("struct union shape rowShape array ptr functionPtr varchar bytea".split(" "));
const ALLOCATORS = new Set(["array", "cell", "create"]);
const ARITHMETIC = new Set("ch i8 i16 i32 i64 u8 u16 u32 u64 toInt toLong toUlong".split(" "));
const READERS = new Set("cast advance ref sizeof cstr same strlen strcmp strncmp textOf".split(" "));

/** The name of what an expression imports from the runtime; `subpath` narrows it to one module. */
export function runtimeName(expression: TsExpr | undefined, subpath?: string): string | undefined {
  if (expression?.kind !== "name") return undefined;
  const { home, name } = expression.binding;
  return typeof home === "string" && (subpath === undefined || home === `${RUNTIME}/${subpath}`) ? name : undefined;
}

/** The arguments of a call to one of the runtime's functions. */
export const argumentsOf = (call: TsExpr | undefined, name: string): readonly TsExpr[] | undefined =>
  call?.kind === "call" && runtimeName(call.callee) === name ? call.args : undefined;

/** Gives the one binding for an export of the runtime. */
export type RuntimeImports = (subpath: string, name: string) => Binding;

/** What holds for the top-level names of the whole output. */
export class Facts {
  readonly #values = new Map<Binding, TsExpr>();
  readonly #constant = new Map<Binding, boolean>();
  readonly #functions = new Map<Binding, Fn>();
  readonly #structs = new Set<Binding | string>();
  readonly #imports: RuntimeImports;

  constructor(modules: readonly TsModule[], imports: RuntimeImports) {
    this.#imports = imports;
    for (const statement of modules.flatMap(({ body }) => body)) {
      if (statement.kind === "function") this.#functions.set(statement.binding, statement);
      if (statement.kind === "interface" || (statement.kind === "type" && this.#values.has(statement.binding)))
        this.#structs.add(statement.binding);
      if (statement.kind === "variable" && statement.keyword === "const" && statement.init)
        this.#values.set(statement.binding, statement.init);
    }
  }

  runtime(subpath: string, name: string): TsExpr {
    return { kind: "name", binding: this.#imports(subpath, name) };
  }

  runtimeType(name: string): TsType {
    return { kind: "named", of: this.#imports("", name) };
  }

  isStruct(type: Binding | string): boolean {
    return this.#structs.has(type);
  }

  /** One of the program's functions, as it was when these facts were gathered. */
  functionOf(callee: TsExpr): Fn | undefined {
    return callee.kind === "name" ? this.#functions.get(callee.binding) : undefined;
  }

  /** A function by its own name, which no assignment can change. */
  isFunction(callee: TsExpr): boolean {
    return callee.kind === "name" && (this.#functions.has(callee.binding) || runtimeName(callee) !== undefined);
  }

  /** The `T` of `T.create()`. */
  descriptorCreating(init: TsExpr | undefined): TsExpr | undefined {
    const type = init && methodCall(init, "create")?.object;
    return type && this.isDescriptor(type) ? type : undefined;
  }

  /** The descriptor of a member that is an array or a struct, and so is always the same bytes. */
  aggregateMember(struct: TsExpr, key: string): TsExpr | undefined {
    const maker = (type: TsExpr): { name: string | undefined; first: TsExpr | undefined } => {
      const made = this.valueOf(type) ?? type;
      return made.kind === "call"
        ? { name: runtimeName(made.callee), first: made.args[0] }
        : { name: undefined, first: undefined };
    };
    const { name, first } = maker(struct);
    if (name === "varchar") return key === "arr" ? this.runtime("", "array") : undefined;
    const members = name === "struct" && first?.kind === "object" ? first.properties : [];
    const type = members.find((member) => member.key === key)?.value;
    return type && ["array", "struct", "varchar"].includes(maker(type).name ?? "") ? type : undefined;
  }

  /** The initialiser of a top-level `const`. */
  valueOf(expression: TsExpr): TsExpr | undefined {
    return expression.kind === "name" ? this.#values.get(expression.binding) : undefined;
  }

  numberOf(expression: TsExpr): number | undefined {
    if (expression.kind === "literal") return /^-?\d/.test(expression.text) ? Number(expression.text) : undefined;
    const value = this.valueOf(expression);
    return value && this.numberOf(value);
  }

  /** A number, string or NULL that is the same whenever it is evaluated. */
  isConstant(expression: TsExpr): boolean {
    const all = (parts: readonly TsExpr[]): boolean => parts.every((part) => this.isConstant(part));
    switch (expression.kind) {
      case "literal":
      case "string":
        return true;
      case "name": {
        const { binding } = expression;
        const value = this.#values.get(binding);
        if (value && !this.#constant.has(binding)) this.#constant.set(binding, false).set(binding, all([value]));
        return runtimeName(expression) === "NULL" || this.#constant.get(binding) === true;
      }
      case "member":
        return expression.name === "size" && this.isDescriptor(expression.object);
      case "prefix":
      case "binary":
      case "conditional":
        return all(partsOf(expression));
      case "call":
        return this.#isArithmetic(expression.callee) && all(expression.args);
      default:
        return false;
    }
  }

  /** A constant, or new storage with constant contents: it can be evaluated at any time, or never. */
  isTimeless(expression: TsExpr): boolean {
    const all = (parts: readonly TsExpr[]): boolean => parts.every((part) => this.isTimeless(part));
    if (expression.kind === "object" || expression.kind === "array") return all(partsOf(expression));
    if (expression.kind !== "call") return this.isConstant(expression);
    const isNew = this.#isAllocator(expression.callee) || runtimeName(expression.callee) === "cstr";
    return isNew ? all(expression.args) : this.isConstant(expression);
  }

  /** Whether the expression itself, its parts aside, does nothing but give a value. */
  onlyComputes(expression: TsExpr): boolean {
    if (expression.kind === "template") return !expression.tag;
    if (expression.kind === "prefix" && expression.operator === "await") return false;
    if (expression.kind !== "call") return !targetOf(expression);
    const { callee } = expression;
    const name = runtimeName(callee) ?? "";
    return this.#isArithmetic(callee) || this.#isAllocator(callee) || READERS.has(name) || DESCRIPTOR_MAKERS.has(name);
  }

  isPure(expression: TsExpr): boolean {
    return this.onlyComputes(expression) && partsOf(expression).every((part) => this.isPure(part));
  }

  #isArithmetic(callee: TsExpr): boolean {
    const root = callee.kind === "member" ? callee.object : callee;
    if (root.kind === "literal") return ["Math", "Number", "BigInt"].includes(root.text);
    return ARITHMETIC.has(runtimeName(callee) ?? "");
  }

  #isAllocator(callee: TsExpr): boolean {
    return callee.kind === "member" && ALLOCATORS.has(callee.name) && this.isDescriptor(callee.object);
  }

  /** The run-time object of a C type. */
  isDescriptor(expression: TsExpr): boolean {
    if (runtimeName(expression) !== undefined) return true;
    const value = this.valueOf(expression);
    const made = value ?? expression;
    if (made.kind !== "call" || !DESCRIPTOR_MAKERS.has(runtimeName(made.callee) ?? "")) return false;
    return value !== undefined || made.args.every((arg) => this.isConstant(arg) || this.isDescriptor(arg));
  }
}
