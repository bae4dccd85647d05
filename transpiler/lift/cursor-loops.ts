import { negate } from "../lower/conditions.ts";
import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { code, commentsOf, notesIn } from "./comments.ts";
import { type Facts, runtimeName } from "./facts.ts";
import { completes, escapes, isEndless } from "./flow.ts";
import { awaitedIn, chainOf, type Check, checkOf, guardOf, type SqlCall, sqlCallOf } from "./sql-statements.ts";
import { type List, rewriteLists, type StmtOf } from "./tree-walk.ts";
import { alike, assignedIn, capturedIn, declarationsIn } from "./uses.ts";

const MARKERS = new Set(["ref", "pointee", "typed", "nullable", "descriptor", "sqlda"]);
const ITERATORS: Partial<Record<Check, string>> = { "not found": "rows", "not zero": "rowsUntilError" };

interface Fetch extends SqlCall {
  readonly template: Extract<TsExpr, { kind: "template" }>;
}

class CursorLoops {
  readonly #facts: Facts;
  readonly #captured: ReadonlySet<Binding>;
  /** The struct that each local or parameter is, or points to. */
  readonly #structs = new Map<Binding, TsExpr>();

  constructor(fn: StmtOf<"function">, facts: Facts) {
    this.#facts = facts;
    this.#captured = capturedIn(fn.body);
    for (const local of [...fn.parameters, ...declarationsIn(fn.body)]) {
      const { binding, type } = local;
      const named = type?.kind === "named" && typeof type.of !== "string" ? ts.name(type.of) : undefined;
      const struct = named ?? ("init" in local ? facts.descriptorCreating(local.init) : undefined);
      if (struct) this.#structs.set(binding, struct);
    }
  }

  #descriptorOf(storage: TsExpr): TsExpr | undefined {
    if (storage.kind === "name")
      return this.#structs.get(storage.binding) ?? this.#facts.descriptorCreating(this.#facts.valueOf(storage));
    const outer = storage.kind === "member" ? this.#descriptorOf(storage.object) : undefined;
    return outer && storage.kind === "member" ? this.#facts.aggregateMember(outer, storage.name) : undefined;
  }

  /** The loop evaluates the FETCH's variables once, so each must stand for the same storage on every turn. */
  #isStable(value: TsExpr, assigned: readonly Binding[]): boolean {
    const all = (parts: readonly TsExpr[]): boolean => parts.every((part) => this.#isStable(part, assigned));
    switch (value.kind) {
      case "name":
        if (value.binding.home) return runtimeName(value) !== undefined || this.#facts.valueOf(value) !== undefined;
        return !assigned.includes(value.binding) && !this.#captured.has(value.binding);
      case "member":
        return this.#descriptorOf(value) !== undefined && all([value.object]);
      case "object":
        return all(value.properties.map((property) => property.value));
      case "call":
        return MARKERS.has(runtimeName(value.callee) ?? "") ? all(value.args) : this.#facts.isConstant(value);
      default:
        return this.#facts.isConstant(value);
    }
  }

  #fetchIn(statement: TsStmt | undefined, loop: TsStmt): Fetch | undefined {
    const template = awaitedIn(statement);
    if (template?.kind !== "template" || !/^\s*fetch\s/i.test(template.parts[0]!)) return undefined;
    const call = sqlCallOf(template, this.#facts);
    const values = [
      ...template.values,
      ...chainOf(template).flatMap((link) => (link.kind === "call" ? link.args : [])),
    ];
    const assigned = assignedIn([loop]);
    return call && values.every((value) => this.#isStable(value, assigned)) ? { ...call, template } : undefined;
  }

  #each({ template }: Fetch, iterator: string, body: List, loop: TsStmt, fetch: TsStmt, gone: List): TsStmt {
    const subject = { ...template, tag: ts.member(template.tag!, iterator) };
    const before = [...notesIn(loop), ...commentsOf(gone).flatMap(notesIn)];
    return { kind: "each", async: true, item: ts.local("_"), subject, body, notes: { before }, place: fetch.place };
  }

  /** `for (;;) { FETCH; if (no more) break; … }` */
  fromEndless(loop: TsStmt): TsStmt | undefined {
    if (loop.kind !== "for" && loop.kind !== "while" && loop.kind !== "do") return undefined;
    if (!isEndless(loop.test) || (loop.kind === "for" && (loop.init || loop.step))) return undefined;
    const [first, second, third] = code(loop.body);
    const fetch = this.#fetchIn(first, loop);
    if (!fetch) return undefined;
    // An error that leaves the turn may be tested first, as it is never also the end of the rows.
    const errorLeaves =
      second?.kind === "if" &&
      !second.whenFalse &&
      checkOf(second.test, fetch, this.#facts) === "error" &&
      !completes(second.whenTrue);
    const ending = errorLeaves ? third : second;
    const guard = guardOf(ending, fetch, this.#facts);
    if (guard?.action.kind !== "break" || guard.action.label || (errorLeaves && guard.check !== "not found"))
      return undefined;
    const iterator = ITERATORS[guard.check];
    const gone = [...loop.body.slice(0, loop.body.indexOf(first!) + 1), ending!];
    const body = loop.body.filter((statement) => !gone.includes(statement));
    return iterator ? this.#each(fetch, iterator, body, loop, first!, gone) : undefined;
  }

  /** `FETCH; while (there is a row) { …; FETCH; }` */
  fromPrimed(first: TsStmt | undefined, loop: TsStmt): TsStmt | undefined {
    if (loop.kind !== "while" || escapes(loop.body, "continue")) return undefined;
    const [fetch, again] = [this.#fetchIn(first, loop), code(loop.body).at(-1)];
    if (!fetch || !alike(first, again)) return undefined;
    const check = checkOf(negate(loop.test), fetch, this.#facts);
    const iterator = check && ITERATORS[check];
    const body = loop.body.filter((statement) => statement !== again);
    const notes = { before: [...notesIn(first!), ...notesIn(loop).filter((line) => line !== "")] };
    return iterator ? this.#each(fetch, iterator, body, { ...loop, notes }, first!, [again!]) : undefined;
  }
}

/** Turns each loop over a FETCH into `for await`. */
export function liftCursorLoops(fn: StmtOf<"function">, facts: Facts): List {
  if (!fn.async) return fn.body;
  const loops = new CursorLoops(fn, facts);
  return rewriteLists(fn.body, (list) => {
    const lifted: TsStmt[] = [];
    for (const statement of list) {
      const primed = loops.fromPrimed(lifted.at(-1), statement);
      if (primed) lifted.pop();
      lifted.push(primed ?? loops.fromEndless(statement) ?? statement);
    }
    return lifted;
  });
}
