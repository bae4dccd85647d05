import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { argumentsOf, type Facts } from "./facts.ts";
import { Liveness } from "./liveness.ts";
import type { Reach } from "./reach.ts";
import { type Fn, type List, someExpression, someStatement, visitExpressions } from "./tree-walk.ts";
import { alike, capturedIn, declarationsIn, isName, methodCall, names, plainAssignment, unpacking } from "./uses.ts";

/** In a query, an `out` is only written: its first value comes back if nothing is stored, and has no other effect. */
export function passesThrough(statement: TsExpr): readonly TsExpr[] {
  const query = statement.kind === "prefix" && statement.operator === "await" ? statement.operand : statement;
  if (query.kind !== "template" || !query.tag || !/^\s*(select|fetch)\s/i.test(query.parts[0]!)) return [];
  return query.values.filter((value) => argumentsOf(value, "out"));
}

/** The variable of `name` or `name.member`. No pointer can change what such a target stands for. */
export function rootOf(target: TsExpr): Binding | undefined {
  const root = target.kind === "member" ? target.object : target;
  return root.kind === "name" ? root.binding : undefined;
}

function isLiveBefore(target: TsExpr, expression: TsExpr, isLiveAfter: boolean): boolean {
  const root = rootOf(target)!;
  const assignment = plainAssignment(expression);
  if (assignment && isName(target, assignment.binding)) return names(assignment.value, root);
  const unpacked = unpacking(expression);
  const unread = new Set([...(unpacked?.targets ?? []), ...passesThrough(unpacked?.value ?? expression)]);
  let isRead = false;
  visitExpressions([{ kind: "expression", expression }], (part) => {
    if (unread.has(part) && alike(argumentsOf(part, "out")?.[0] ?? part, target)) return false;
    return !(isRead ||= alike(part, target));
  });
  return isLiveAfter || isRead;
}

/**
 * Answers for the variables that one function's statements assign from their results. A statement that fails can
 * have stored some columns, and an action or an exception comes before the assignment.
 */
export class Targets {
  readonly #body: List;
  /** After a longjmp, the function would see what an action had cut short. */
  readonly #catchesJumps: boolean;
  /** The locals that only this function's own statements see, and its structs whose members are all it names. */
  readonly #own = new Set<Binding | undefined>();
  readonly #ownStructs = new Set<Binding | undefined>();
  readonly #liveness = new Map<TsExpr, Liveness>();

  constructor({ parameters, body }: Fn, facts: Facts) {
    this.#body = body;
    this.#catchesJumps = someStatement(body, (part) => part.kind === "try" && !isHandler(part.handler));
    if (this.#catchesJumps) return;
    const captured = capturedIn(body);
    for (const local of [...parameters, ...declarationsIn(body)]) {
      if (captured.has(local.binding)) continue;
      this.#own.add(local.binding);
      const isNew = "keyword" in local && local.keyword === "const" && local.init && methodCall(local.init, "create");
      if (isNew && facts.isTimeless(local.init!)) this.#ownStructs.add(local.binding);
    }
    visitExpressions(body, (part) => {
      if (part.kind === "name") this.#ownStructs.delete(part.binding);
      return part.kind !== "member" || part.object.kind !== "name";
    });
  }

  #isPrivate(target: TsExpr): boolean {
    return (target.kind === "name" ? this.#own : this.#ownStructs).has(rootOf(target));
  }

  /** Whether calls with constant arguments can neither see nor change them. */
  areHiddenFrom(calls: List, targets: readonly TsExpr[], reach: Reach): boolean {
    if (this.#catchesJumps) return targets.length === 0;
    const shared = targets.filter((target) => !this.#isPrivate(target));
    return shared.every(rootOf) && !reach.touches(calls, "used", shared);
  }

  /** Whether nothing reads what they hold, once control has left by this jump or loop test. */
  areDeadAt(exit: TsStmt | TsExpr, targets: readonly TsExpr[]): boolean {
    return targets.every((target) => this.#isPrivate(target) && this.#livenessOf(target).exits.get(exit) === false);
  }

  #livenessOf(target: TsExpr): Liveness {
    const known = [...this.#liveness].find(([other]) => alike(other, target))?.[1];
    if (known) return known;
    const liveness = new Liveness(this.#body, (expression, after) => isLiveBefore(target, expression, after));
    this.#liveness.set(target, liveness);
    return liveness;
  }
}

/** The `catch` of WHENEVER SQLERROR GOTO starts by passing on all other errors. */
function isHandler([first]: List): boolean {
  const isFailure = (part: TsExpr): boolean => part.kind === "name" && part.binding.name === "StatementFailed";
  return first?.kind === "if" && someExpression(first.test, isFailure);
}
