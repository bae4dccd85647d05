import { integerOf, literalText } from "../parse/constants.ts";
import type { CFunction, Expr, ExprOf, Stmt, Unit, Variable } from "../parse/tree.ts";
import { substatementsOf, visitExpression, visitStatement, initializerValues, someExpression } from "../parse/walk.ts";
import type { Facts } from "./analysis.ts";
import { directCallee } from "./call-graph.ts";
import { Obstacles } from "./obstacles.ts";
import { readOnlyArguments } from "./read-only-text.ts";
import { arrayIn, capacityOf, isCharArray, isVarchar, slotOf, type TextSlot, varcharOf } from "./text-slots.ts";
import { findTextWrites, libraryCall, type TextWrite } from "./text-writes.ts";
import { findLengthRituals, isLengthOf } from "./varchar-uses.ts";

const MEMORY_WRITERS = new Set(["memset", "memcpy", "memmove", "bzero"]);
const SEARCHES = new Set(["strstr", "strchr", "strrchr", "strpbrk"]);

/** Finds, for every `char` array, the statements that write it as text and the first use that is anything else. */
export class TextUses {
  readonly writes = new Map<Expr, TextWrite>();
  readonly obstacles = new Obstacles<TextSlot>();
  /** The `char` array variables that the program defines. */
  readonly variables = new Set<Variable>();
  /** How often each is compared, which makes TypeScript narrow its type. */
  readonly equalityTests = new Map<TextSlot, number>();
  readonly #facts: Facts;
  readonly #asText = new Set<Expr>();
  readonly #writers = new Map<TextSlot, Set<CFunction>>();
  readonly #structWriters = new Set<CFunction>();
  /** A call that could change an array between the reading of it as an argument and the use of that. */
  readonly #races: { slot: TextSlot; call: ExprOf<"call"> }[] = [];

  constructor(facts: Facts) {
    this.#facts = facts;
    for (const unit of facts.units) {
      for (const item of unit.items) {
        const fn = item.kind === "function" ? item.function : undefined;
        const visitor = {
          statement: (use: Stmt) => this.#statement(use, unit, fn),
          expression: (use: Expr, parent?: Expr) => this.#expression(use, parent, fn),
        };
        if (fn) visitStatement(fn.definition!.body, visitor);
        else if (item.kind === "statement") visitStatement(item.statement, visitor);
        else if (item.kind === "variable") {
          this.#define(item.variable);
          for (const value of initializerValues(item.variable.init)) visitExpression(value, visitor);
        }
      }
    }
    this.#checkRaces();
  }

  slotOf(expression: Expr): TextSlot | undefined {
    return slotOf(expression, this.#facts.links, this.#facts.keys);
  }

  #define(declared: Variable): void {
    if (!isCharArray(declared.type) && !isVarchar(declared.type)) return;
    const { init, place } = declared;
    const variable = this.#facts.links.resolve(declared);
    this.variables.add(variable);
    if (variable !== declared && (init || !this.#facts.links.homes.has(variable)))
      this.obstacles.add(variable, "several files define it", place);
    if (capacityOf(declared) === 0) this.obstacles.add(variable, "its length is not a constant", place);
    if (!isTextInitializer(declared, declared))
      this.obstacles.add(variable, "it starts as bytes that are not one terminated text", place);
  }

  #statement(use: Stmt, unit: Unit, fn: CFunction | undefined): void {
    if (use.kind === "declare") this.#define(use.variable);
    if (use.kind === "sql") {
      for (const input of use.statement.read) this.#asText.add(input);
      for (const target of use.statement.addressed)
        this.#refuse(
          target.kind === "member" && varcharOf(target) ? target.object : target,
          "SQL fills it, or reads all its bytes",
          use,
        );
    }
    const lists =
      use.kind === "block"
        ? [use.body]
        : use.kind === "for"
          ? [[use.body]]
          : substatementsOf(use).map((inner) => [inner]);
    for (const list of lists) {
      findTextWrites(list, this.#facts.links, this.writes);
      for (const { target } of findLengthRituals(list, this.#facts.links, this.writes))
        this.#refuse(target, "its len is not set from its text at once", target);
    }
    const write =
      use.kind === "expression" &&
      this.writes.get(use.expression.kind === "cast" ? use.expression.operand : use.expression);
    const slot = write && this.slotOf(write.target);
    if (!write || !slot) return;
    this.#asText.add(write.target);
    if (fn) this.#writers.set(slot, (this.#writers.get(slot) ?? new Set<CFunction>()).add(fn));
    if ("storage" in slot && slot.storage === "external" && this.#facts.links.homes.get(slot) !== unit) {
      this.obstacles.add(slot, "another file writes it", use.place);
    }
    const others =
      write.kind === "format" ? write.args.slice(literalText(write.args[0]!)?.startsWith("%s") ? 2 : 0) : [];
    if (others.some((arg) => this.slotOf(arrayIn(arg)) === slot))
      this.obstacles.add(slot, "it is formatted into itself", use.place);
    // `text += f()` reads the text before the call.
    if (write.kind === "append") this.#noteRaces(slot, [write.source]);
  }

  #readForTest(array: Expr): void {
    const slot = this.slotOf(array);
    if (slot) this.equalityTests.set(slot, (this.equalityTests.get(slot) ?? 0) + 1);
    this.#asText.add(array);
  }

  #refuse(use: Expr, cause: string, { place }: Stmt | Expr): void {
    const slot = this.slotOf(use);
    if (slot) this.obstacles.add(slot, cause, place);
  }

  #expression(use: Expr, parent: Expr | undefined, fn: CFunction | undefined): void {
    if (use.kind === "call") this.#call(use, parent, fn);
    else if (use.kind === "macro call")
      visitExpression(use.body, { expression: (part, outer) => this.#expression(part, outer, fn) });
    else if (fn && use.kind === "assign" && use.type.kind === "record") this.#structWriters.add(fn);
    const first =
      use.kind === "index" && integerOf(use.index) === 0n ? use.base : use.kind === "deref" ? use.operand : undefined;
    const isRead =
      parent?.kind !== "address" && parent?.kind !== "step" && !(parent?.kind === "assign" && parent.target === use);
    if (first && isRead && use.type.kind === "integer" && use.type.signed) this.#readForTest(first);
    if (use.kind === "variable" && this.#facts.storage.isDeclaredOtherwise(use.variable)) {
      this.obstacles.add(this.#facts.links.resolve(use.variable), "a file declares it with another type", use.place);
    }
    if (isLengthOf(use) && use.kind === "member" && !isRead && !this.writes.has(parent!))
      this.#refuse(use.object, "its len is set to something other than the length of its text", use);
    if (use.kind === "member" && varcharOf(use)) this.#asText.add(use.object);
    if (this.#asText.has(use) || !this.slotOf(use)) return;
    const passed =
      parent?.kind === "call"
        ? `it is passed to ${directCallee(parent)?.name ?? "a function"}, which may write or keep it`
        : undefined;
    this.#refuse(
      use,
      passed ?? (parent?.kind === "index" ? "single bytes of it are used" : "a pointer into it is taken"),
      use,
    );
  }

  #call(call: ExprOf<"call">, parent: Expr | undefined, fn: CFunction | undefined): void {
    const { links, flows, readOnly } = this.#facts;
    const name = libraryCall(call, links)?.name ?? "";
    if (fn && MEMORY_WRITERS.has(name) && !this.writes.has(call)) this.#structWriters.add(fn);
    const isOnlyTested =
      parent === undefined
        ? false
        : parent.kind === "logical" ||
          parent.kind === "unary" ||
          (parent.kind === "compare" && [parent.left, parent.right].some((side) => integerOf(side) === 0n));
    const read = SEARCHES.has(name) && isOnlyTested ? call.args : readOnlyArguments(call, links);
    call.args.forEach((arg, index) => {
      const parameter = flows.parameterFor(call, index);
      const array = arrayIn(arg);
      const slot = this.slotOf(array);
      if (!slot || !(parameter ? readOnly.isTransient(parameter) : read.includes(arg))) return;
      if (name === "strcmp" || name === "strlen") this.#readForTest(array);
      else this.#asText.add(array);
      this.#noteRaces(slot, [call]);
    });
  }

  #noteRaces(slot: TextSlot, expressions: readonly Expr[]): void {
    if ("storage" in slot && slot.storage === "local") return;
    for (const expression of expressions)
      someExpression(expression, (call) => call.kind === "call" && this.#races.push({ slot, call }) < 0);
  }

  #checkRaces(): void {
    const { calls } = this.#facts;
    const changers = new Map<TextSlot, ReturnType<typeof calls.mayReach>>();
    const changesStructs = calls.mayReach(this.#structWriters);
    for (const { slot, call } of this.#races) {
      if (this.obstacles.has(slot)) continue;
      if (!changers.has(slot)) changers.set(slot, calls.mayReach(this.#writers.get(slot) ?? []));
      if (changers.get(slot)!(call) || (!("storage" in slot) && changesStructs(call))) {
        this.obstacles.add(slot, "a call that is given it may also change it", call.place);
      }
    }
  }
}

/** Whether an array starts as zeros, or as a literal that leaves room for its NUL. */
export function isTextInitializer({ init }: Pick<Variable, "init">, slot: TextSlot): boolean {
  if (!init) return true;
  if (init.kind !== "value") return initializerValues(init).every((value) => integerOf(value) === 0n);
  if (isVarchar(slot.type)) return false;
  const { type } = init.value;
  return type.kind === "array" && type.length! <= capacityOf(slot) && literalText(init.value)?.includes("\0") === false;
}
