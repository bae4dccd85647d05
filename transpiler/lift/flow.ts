import { partsOf } from "../print/references.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { headsOf, isLoop, type List, listsOf, someStatement } from "./tree-walk.ts";
import { isLiteral, isName, names, plainAssignment } from "./uses.ts";

export const jumpsTo = (list: List, label: string, kind?: "break" | "continue"): boolean =>
  someStatement(
    list,
    (part) =>
      (part.kind === "break" || part.kind === "continue") && part.label === label && (kind ?? part.kind) === part.kind,
  );

/** Whether the code has a `break` or `continue` without a label that leaves it. */
export function escapes(list: List, kind: "break" | "continue"): boolean {
  return list.some((statement) => {
    if (statement.kind === kind) return statement.label === undefined;
    if (statement.kind === "labelled") return escapes([statement.body], kind);
    const catches = isLoop(statement) || (kind === "break" && statement.kind === "switch");
    return !catches && listsOf(statement).some((inner) => escapes(inner, kind));
  });
}

export const isEndless = (test: TsExpr | undefined): boolean => !test || isLiteral(test, "true");

/** Whether control can reach the end, going by the jumps alone. */
export const completes = (list: List): boolean => list.every(statementCompletes);

export function statementCompletes(statement: TsStmt): boolean {
  switch (statement.kind) {
    case "return":
    case "throw":
    case "break":
    case "continue":
      return false;
    case "labelled":
      return (
        statementCompletes(statement.body) ||
        jumpsTo([statement.body], statement.label, statement.body.kind === "do" ? undefined : "break")
      );
    case "block":
    case "try":
      return listsOf(statement).some(completes);
    case "if":
      return !statement.whenFalse || listsOf(statement).some(completes);
    case "for":
    case "while":
      return !isEndless(statement.test) || escapes(statement.body, "break");
    case "do": {
      const { body, test } = statement;
      return escapes(body, "break") || (!isEndless(test) && (completes(body) || escapes(body, "continue")));
    }
    case "switch": {
      const { cases } = statement;
      if (cases.every(({ test }) => test) || completes(cases.at(-1)!.body)) return true;
      return cases.some(({ body }) => escapes(body, "break"));
    }
    default:
      return true;
  }
}

/** Follows one variable through code, to see whether each read comes after an assignment. */
class Assignments {
  readsEntryValue = false;
  readonly #binding: Binding;
  /** The jumps passed so far on which it is unassigned, such as "break done". */
  readonly #open = new Set<string>();

  constructor(binding: Binding) {
    this.#binding = binding;
  }

  /** Takes and gives whether it is surely assigned. Code that is never reached counts as assigned. */
  list(list: List, assigned: boolean): boolean {
    return list.reduce((before, statement) => before || this.#statement(statement), assigned);
  }

  #expression(expression: TsExpr | undefined, assigned: boolean): boolean {
    if (!expression || assigned) return assigned;
    const assignment = plainAssignment(expression);
    if (assignment?.binding === this.#binding) return (this.#expression(assignment.value, false), true);
    if (isName(expression, this.#binding) || (expression.kind === "arrow" && names(expression, this.#binding)))
      this.readsEntryValue = true;
    if (expression.kind === "conditional") {
      const tested = this.#expression(expression.test, false);
      return [expression.whenTrue, expression.whenFalse].map((arm) => this.#expression(arm, tested)).every(Boolean);
    }
    if (expression.kind === "binary" && ["&&", "||", "??"].includes(expression.operator)) {
      const tested = this.#expression(expression.left, false);
      this.#expression(expression.right, tested);
      return tested;
    }
    return partsOf(expression).reduce((before, part) => this.#expression(part, before), false);
  }

  /** Runs `inside`, and says whether it is assigned on each of these jumps there. */
  #catching(jump: string, inside: () => void): boolean {
    const outer = this.#open.delete(jump);
    inside();
    const assigned = !this.#open.delete(jump);
    if (outer) this.#open.add(jump);
    return assigned;
  }

  #loop(statement: TsStmt & { readonly body: List }, first: readonly TsExpr[], last: TsExpr | undefined): boolean {
    const entered = first.reduce((before, head) => this.#expression(head, before), false);
    const atBreaks = this.#catching("break", () => {
      this.#catching("continue", () => this.list(statement.body, entered));
      this.#expression(last, entered);
    });
    return entered || ("test" in statement && isEndless(statement.test) && atBreaks);
  }

  #statement(statement: TsStmt): boolean {
    switch (statement.kind) {
      case "break":
      case "continue":
        this.#open.add(statement.label ? `${statement.kind} ${statement.label}` : statement.kind);
        return true;
      case "labelled": {
        let atEnd = false;
        return this.#catching(`break ${statement.label}`, () => (atEnd = this.#statement(statement.body))) && atEnd;
      }
      case "for": {
        const first = [...(statement.init ? headsOf(statement.init) : []), ...(statement.test ? [statement.test] : [])];
        return this.#loop(statement, first, statement.step);
      }
      case "while":
      case "each":
        return this.#loop(statement, headsOf(statement), undefined);
      case "do":
        return this.#loop(statement, [], statement.test);
      default:
        break;
    }
    const entered = headsOf(statement).reduce((before, head) => this.#expression(head, before), false);
    const ends = (): boolean[] => listsOf(statement).map((inner) => this.list(inner, entered));
    switch (statement.kind) {
      case "return":
      case "throw":
        return true;
      case "if":
        return ends().every(Boolean) && (entered || statement.whenFalse !== undefined);
      case "block":
      case "try":
        return ends().every(Boolean);
      case "switch": {
        let atEnd = false;
        const atBreaks = this.#catching("break", () => (atEnd = ends().at(-1) === true));
        return entered || (atBreaks && atEnd && statement.cases.some(({ test }) => !test));
      }
      default:
        return entered;
    }
  }
}

/** Whether the code may read the value that a variable has when it starts. */
export function readsEntryValue(list: List, binding: Binding): boolean {
  const assignments = new Assignments(binding);
  assignments.list(list, false);
  return assignments.readsEntryValue;
}
