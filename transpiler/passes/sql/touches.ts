import { arrayIn, isAutomatic } from "../../ir/places.ts";
import type { CFunction, Expr, Stmt, Variable } from "../../ir/tree.ts";
import { isVarchar } from "../../ir/type-facts.ts";
import { innermost } from "../../ir/type-keys.ts";
import type { Field } from "../../ir/types.ts";
import { visitExpression, visitStatement } from "../../ir/walk.ts";
import { entryOf } from "../../library/table.ts";
import type { Analysis } from "../../represent/forms.ts";
import { varcharOf } from "../../represent/text-slots.ts";

/** Resolved variables, and the members of every struct of a kind. */
class Places {
  readonly named = new Set<Variable | Field>();
  everyMember = false;
  everything = false;

  has(place: Variable | Field): boolean {
    return this.everything || this.named.has(place) || (this.everyMember && !("storage" in place));
  }
}

/** What one piece of code does by itself. */
class Touched {
  readonly used = new Places();
  readonly written = new Places();
  readonly callees = new Set<CFunction>();
}

/** Tells which plain values some code can use or change, itself or through calls. No pointer leads to a plain value. */
export class Touches {
  readonly #analysis: Analysis;
  readonly #ofFunction = new Map<CFunction, Touched>();

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  /** Whether the code can touch, in that way, a variable or member that one of the places is made of. */
  any(code: readonly Stmt[], way: "used" | "written", places: readonly Expr[]): boolean {
    const parts: (Variable | Field)[] = [];
    for (const place of places)
      visitExpression(place, { expression: (part) => void parts.push(...this.#nameOf(part)) });
    if (parts.length === 0) return false;
    const own = this.#scan(code);
    if (parts.some((part) => own[way].has(part))) return true;
    // A call has locals of its own.
    const shared = parts.filter((part) => !("storage" in part) || !isAutomatic(part));
    const reached = new Set(shared.length > 0 ? own.callees : []);
    for (const fn of reached) {
      const touched = this.#touchedBy(fn);
      if (shared.some((part) => touched[way].has(part))) return true;
      for (const callee of touched.callees) reached.add(callee);
    }
    return false;
  }

  #nameOf(part: Expr): (Variable | Field)[] {
    const { links, keys } = this.#analysis;
    if (part.kind === "index" && part.base.type.kind === "array") return this.#nameOf(part.base);
    const variable = part.kind === "variable" ? part.variable : varcharOf(part);
    if (variable) return [links.resolve(variable)];
    return part.kind === "member" && part.object.type.kind === "record"
      ? [keys.declaredField(part.object.type.record, part.field)]
      : [];
  }

  #touchedBy(fn: CFunction): Touched {
    let touched = this.#ofFunction.get(fn);
    if (touched) return touched;
    this.#ofFunction.set(fn, (touched = this.#scan(fn.definition ? [fn.definition.body] : [])));
    const { waits, leaves, callback } = entryOf(fn) ?? {};
    if (waits || leaves || callback?.waiting === "itself")
      for (const unseen of this.#analysis.calls.calledUnseen) touched.callees.add(unseen);
    touched.used.everything = leaves === "jumps" || leaves === "ends thread";
    return touched;
  }

  #scan(code: readonly Stmt[]): Touched {
    const { calls, lifting } = this.#analysis;
    const touched = new Touched();
    const { used, written } = touched;
    const write = (place: Expr): void => {
      for (const name of this.#nameOf(place)) written.named.add(name);
      written.everyMember ||= innermost(place.type).kind === "record" && !isVarchar(place.type);
    };
    const expression = (use: Expr, parent: Expr | undefined): void => {
      for (const name of this.#nameOf(use)) used.named.add(name);
      used.everyMember ||=
        use.type.kind === "record" && !isVarchar(use.type) && parent?.kind !== "member" && parent?.kind !== "address";
      const text = lifting.writeAt(use);
      if (text && text.kind !== "done") write(text.target);
      else if (!text && (use.kind === "assign" || use.kind === "step")) write(use.target);
      else if (use.kind === "returned") write(use.operand);
      if (use.kind !== "call") return;
      for (const callee of calls.calleesOf(use)) touched.callees.add(callee);
      for (const arg of use.args) if (lifting.isLent(arg)) write(arrayIn(arg));
      const idiom = lifting.idiomAt(use);
      const cleared = lifting.clearedBy(use);
      if (cleared) write(cleared);
      if ((idiom && idiom.kind !== "free") || use.args.some((arg) => lifting.structs?.byteUseAt(arg)))
        used.everyMember = written.everyMember = true;
    };
    const statement = (use: Stmt): void => {
      if (use.kind !== "sql") return;
      const { addressed, loans } = use.statement;
      for (const host of addressed) if (!loans.some((loan) => loan.expr === host && !loan.fills)) write(host);
    };
    for (const part of code) visitStatement(part, { expression, statement });
    return touched;
  }
}
