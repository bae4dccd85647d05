import { integerOf } from "../ir/constants.ts";
import { type FlowGraph, solve } from "../ir/flow-graph.ts";
import { flowOf, type Point } from "../ir/function-flow.ts";
import type { Site } from "../ir/operand-uses.ts";
import { tagOf } from "../ir/sql-operands.ts";
import type { SqlStatement, SqlStatus } from "../ir/sql.ts";
import type { Block, Expr } from "../ir/tree.ts";
import { visitStatement } from "../ir/walk.ts";

/** A variable is known to be set if `sqlcode` is of some kind. A state has a bit for each kind. */
const [ERROR, ZERO, NOT_FOUND, OTHER] = [1, 2, 4, 8];
const ALWAYS = ERROR | ZERO | NOT_FOUND | OTHER;

/** How one function uses a variable. */
export interface Accesses {
  /** The mentions that may look at its value. */
  readonly reads: ReadonlySet<Site>;
  /** What gives it a whole new value. */
  readonly sets: ReadonlySet<Site>;
  /** The statements that give it one if they succeed. */
  readonly fills: ReadonlySet<Site>;
}

/** With this option a NULL is no error, and leaves its target as it was. */
export function passesOverNulls({ code }: SqlStatement): boolean {
  const tag = tagOf(code)?.value;
  return (
    tag?.kind === "call" && tag.args.some((options) => options.kind === "record" && options.keys.includes("unsafeNull"))
  );
}

/** The kinds of `sqlcode` for which a test is sure to hold, and those for which it is sure to fail. */
function verdictsOf(test: Expr, { area, notFound }: SqlStatus): readonly [holds: number, fails: number] | undefined {
  const isCode = (part: Expr): boolean =>
    part.kind === "member" &&
    part.field.name === "sqlcode" &&
    part.object.kind === "variable" &&
    part.object.variable === area;
  if (isCode(test)) return [ALWAYS & ~ZERO, ZERO];
  if (test.kind !== "compare") return undefined;
  const isEquality = test.operator === "==" || test.operator === "!=";
  const [code, other] = isEquality && isCode(test.right) ? [test.right, test.left] : [test.left, test.right];
  const value = integerOf(other);
  if (!isCode(code) || value === undefined || other.type.kind !== "integer" || !other.type.signed) return undefined;
  if (!isEquality) return value === 0n && test.operator === "<" ? [ERROR, ALWAYS & ~ERROR] : undefined;
  const kind = value === 0n ? ZERO : value === notFound ? NOT_FOUND : value < 0n ? ERROR : OTHER;
  const [equal, unequal] = [kind & (ZERO | NOT_FOUND), ALWAYS & ~kind];
  return test.operator === "==" ? [equal, unequal] : [unequal, equal];
}

/** Tells whether a function can see the value that a variable has when it is called. It follows the tests of `sqlcode`. */
export class EntryValues {
  readonly #graph: FlowGraph<Site>;
  readonly #verdicts = new Map<Site | undefined, readonly [holds: number, fails: number]>();
  readonly #changesStatus: (site: Site) => boolean;

  /** `changesStatus` tells the C that can change `sqlcode`. */
  constructor(body: Block, changesStatus: (site: Site) => boolean) {
    this.#changesStatus = changesStatus;
    const statuses: SqlStatus[] = [];
    visitStatement(body, {
      statement: (use) => void (use.kind === "sql" && use.statement.waits && statuses.push(use.statement.status)),
    });
    const status = statuses.every(({ area }) => area === statuses[0]?.area) ? statuses[0] : undefined;
    this.#graph = flowOf(body, {
      isSite: (site) => site.kind === "variable" || site.kind === "assign" || changesStatus(site),
      branchesAt: (test) => {
        const verdicts = status && verdictsOf(test, status);
        if (verdicts) this.#verdicts.set(test, verdicts);
        return verdicts !== undefined;
      },
    });
  }

  areSeen(accesses: Accesses): boolean {
    return this.#isRead(accesses, false);
  }

  /** Whether a read can see a value that a statement which fills the variable has left in it. */
  areSeenPastFills(accesses: Accesses): boolean {
    return this.#isRead(accesses, true);
  }

  #isRead({ reads, sets, fills }: Accesses, pastFills: boolean): boolean {
    const after = ({ site, failed }: Point, before: number): number => {
      const verdicts = this.#verdicts.get(site);
      // A kind that cannot take this branch has nothing to answer for.
      if (verdicts) return before | verdicts[failed ? 0 : 1];
      if (!site || failed) return before;
      if (pastFills && fills.has(site)) return ZERO;
      if (sets.has(site) || before === ALWAYS) return ALWAYS;
      if (fills.has(site)) return ZERO;
      return site.kind === "sql" || this.#changesStatus(site) ? 0 : before;
    };
    return [...solve([this.#graph.entry], pastFills ? ALWAYS : 0, after)].some(
      ([{ site }, state]) => site && reads.has(site) && state !== ALWAYS,
    );
  }
}
