import type { TsExpr, TsStmt } from "../print/tree.ts";
import { isEndless } from "./flow.ts";
import { headsOf, type List } from "./tree-walk.ts";

/** Given whether a variable's value matters after an expression, says whether it does before. */
export type Transfer = (expression: TsExpr, isLiveAfter: boolean) => boolean;

/** Whether the value matters where each jump, such as "break done", leads. */
type Jumps = Readonly<Record<string, boolean>>;

/** Goes backwards through a function, to find where the value of one variable may still be read. */
export class Liveness {
  /** For each jump, and each test that ends a loop: whether the value matters where it leads. */
  readonly exits = new Map<TsStmt | TsExpr, boolean>();
  readonly #transfer: Transfer;

  constructor(body: List, transfer: Transfer) {
    this.#transfer = transfer;
    this.#list(body, false, {});
  }

  #note(exit: TsStmt | TsExpr, isLive: boolean): boolean {
    this.exits.set(exit, isLive || this.exits.get(exit) === true);
    return isLive;
  }

  #list(list: List, after: boolean, jumps: Jumps): boolean {
    return list.reduceRight((live, statement) => this.#statement(statement, live, jumps) || !!jumps["throw"], after);
  }

  #heads(heads: readonly (TsExpr | undefined)[], after: boolean): boolean {
    return heads.reduceRight((live, head) => (head ? this.#transfer(head, live) : live), after);
  }

  #loop(loop: TsStmt & { readonly body: List }, after: boolean, jumps: Jumps, label?: string): boolean {
    const test = "test" in loop ? loop.test : undefined;
    const leaves = after && (loop.kind === "each" || !isEndless(test));
    if (test) this.#note(test, leaves);
    const turn = (atTest: boolean): boolean => {
      const atEnd = this.#heads([loop.kind === "for" ? loop.step : undefined], atTest);
      return this.#list(loop.body, atEnd, { ...jumps, break: after, continue: atEnd, [`continue ${label}`]: atEnd });
    };
    let atTest = this.#heads([test], leaves);
    let atBody = turn(atTest);
    if (!atTest && this.#heads([test], leaves || atBody)) atBody = turn((atTest = true));
    if (loop.kind === "do") return atBody;
    if (loop.kind === "each") return this.#heads([loop.subject], atTest);
    return loop.kind === "for" && loop.init ? this.#statement(loop.init, atTest, jumps) : atTest;
  }

  #statement(statement: TsStmt, after: boolean, jumps: Jumps, label?: string): boolean {
    switch (statement.kind) {
      case "break":
      case "continue": {
        const { kind, label: target } = statement;
        return this.#note(statement, jumps[target ? `${kind} ${target}` : kind] ?? true);
      }
      case "return":
      case "throw":
        return this.#heads(headsOf(statement), false);
      case "labelled":
        return this.#statement(
          statement.body,
          after,
          { ...jumps, [`break ${statement.label}`]: after },
          statement.label,
        );
      case "block":
        return this.#list(statement.body, after, jumps);
      case "if": {
        const arms = [statement.whenTrue, statement.whenFalse ?? []].map((arm) => this.#list(arm, after, jumps));
        return this.#heads([statement.test], arms.includes(true));
      }
      case "switch": {
        let [atCase, atAny] = [after, after];
        for (const { body } of statement.cases.toReversed())
          atAny = (atCase = this.#list(body, atCase, { ...jumps, break: after })) || atAny;
        return this.#heads([statement.subject], atAny);
      }
      case "try": {
        const atHandler = this.#list(statement.handler, after, jumps);
        return this.#list(statement.body, after, { ...jumps, throw: atHandler || !!jumps["throw"] });
      }
      case "for":
      case "while":
      case "do":
      case "each":
        return this.#loop(statement, after, jumps, label);
      default:
        return this.#heads(headsOf(statement), after);
    }
  }
}
