import { type Ends, FlowGraph, reachedFrom } from "../ir/flow-graph.ts";
import { partsOf } from "../print/references.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { headsOf, isLoop, type List, listsOf, someStatement, type StmtOf } from "./tree-walk.ts";
import { isLiteral, isName, names, plainAssignment, unpacking } from "./uses.ts";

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

const isEndless = (test: TsExpr | undefined): boolean => !test || isLiteral(test, "true");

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

type Unset = Ends<TsExpr>;

/** The paths on which one variable has not been assigned yet. Its sites are the reads on them. */
class UnsetFlow {
  readonly graph = new FlowGraph<TsExpr>();
  readonly #binding: Binding;

  constructor(binding: Binding) {
    this.#binding = binding;
  }

  list(list: List, from: Unset): Unset {
    let ends = from;
    for (const statement of list) if (ends.length > 0) ends = this.#statement(statement, ends);
    return ends;
  }

  #all(expressions: readonly (TsExpr | undefined)[], from: Unset): Unset {
    return expressions.reduce(
      (ends, part) => (part && names(part, this.#binding) ? this.#expression(part, ends) : ends),
      from,
    );
  }

  #expression(expression: TsExpr, from: Unset): Unset {
    const assignment = plainAssignment(expression);
    if (assignment?.binding === this.#binding) {
      this.#all([assignment.value], from);
      return [];
    }
    const unpacked = unpacking(expression);
    if (unpacked?.targets.some((target) => isName(target, this.#binding))) {
      this.#all([unpacked.value, ...unpacked.targets.filter(({ kind }) => kind !== "name")], from);
      return [];
    }
    if (from.length === 0) return from;
    if (expression.kind === "name" || expression.kind === "arrow")
      return this.graph.join(from, this.graph.node(expression));
    const isChoice = expression.kind === "binary" && ["&&", "||", "??"].includes(expression.operator);
    if (!isChoice && expression.kind !== "conditional") return this.#all(partsOf(expression), from);
    const [test, first, second] = partsOf(expression);
    const tested = this.#all([test], from);
    return this.#either(this.#all([first], tested), this.#all([second], tested));
  }

  #either(...branches: Unset[]): Unset {
    return [...new Set(branches.flat())];
  }

  #loop(loop: StmtOf<"for" | "while" | "do" | "each">, before: Unset, label: string | undefined): Unset {
    const test = loop.kind === "each" ? undefined : loop.test;
    const from = this.#all(
      loop.kind === "each" ? [loop.subject] : loop.kind === "for" && loop.init ? headsOf(loop.init) : [],
      before,
    );
    if (from.length === 0) return from;
    return this.graph.loop(from, {
      testsFirst: loop.kind !== "do",
      label,
      test: (ends) => {
        const tested = this.#all([test], ends);
        return [tested, loop.kind !== "each" && isEndless(test) ? [] : tested];
      },
      body: (ends) => this.list(loop.body, ends),
      step: (ends) => this.#all([loop.kind === "for" ? loop.step : undefined], ends),
    });
  }

  #statement(statement: TsStmt, before: Unset, label?: string): Unset {
    const { graph } = this;
    switch (statement.kind) {
      case "break":
      case "continue":
        return graph.jump(before, statement.kind, statement.label);
      case "labelled":
        return graph.breakable("block", statement.label, () =>
          this.#statement(statement.body, before, statement.label),
        );
      case "for":
      case "while":
      case "do":
      case "each":
        return this.#loop(statement, before, label);
      default:
    }
    const from = this.#all(headsOf(statement), before);
    const ends = (): Unset[] => listsOf(statement).map((inner) => this.list(inner, from));
    switch (statement.kind) {
      case "return":
      case "throw":
        return [];
      case "if":
        return this.#either(...ends(), statement.whenFalse ? [] : from);
      // A handler can start before anything in its `try` has run.
      case "block":
      case "try":
        return this.#either(...ends());
      case "switch": {
        const passed = statement.cases.some(({ test }) => !test) ? [] : from;
        const fallThrough = (): Unset =>
          statement.cases.reduce<Unset>((above, { body }) => this.list(body, this.#either(above, from)), []);
        return this.#either(graph.breakable("switch", undefined, fallThrough), passed);
      }
      default:
        return from;
    }
  }
}

/** Whether the code may read the value that a variable has when it starts. */
export function readsEntryValue(list: List, binding: Binding): boolean {
  const flow = new UnsetFlow(binding);
  flow.list(list, [flow.graph.entry]);
  return reachedFrom([flow.graph.entry]).some(({ site }) => site !== undefined);
}
