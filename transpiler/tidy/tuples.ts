import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { notesIn } from "./comments.ts";
import { loanIn, type OutputFacts, traitsOf, traitsOfType } from "./facts.ts";
import { narrowingIn } from "./local-types.ts";
import {
  type Fn,
  isLoop,
  type List,
  mapLists,
  rewrite,
  rewriteExpression,
  rewriteLists,
  someExpression,
  someStatement,
  type StmtOf,
  visitExpressions,
} from "./tree-walk.ts";
import {
  alike,
  assignedIn,
  capturedIn,
  type Declaration,
  declarationsIn,
  isHole,
  isName,
  mentionsIn,
  plainAssignment,
  unpacking,
  withHoles,
} from "./uses.ts";

/** The variable that an `out` starts as. */
function lentBy(out: TsExpr): Binding | undefined {
  const [current] = loanIn(out) ?? [];
  return current?.kind === "name" ? current.binding : undefined;
}

/** The loans of a statement that does not look at their first values. */
function passesThrough(statement: TsExpr): readonly TsExpr[] {
  return statement.kind === "template" && statement.onlyFills ? statement.values.filter(loanIn) : [];
}

/** A loop over rows assigns its targets in its first statement: `[a, b] = item;`. */
function rowTargetsOf({ item, body: [first] }: StmtOf<"each">): readonly TsExpr[] {
  const unpacked = first?.kind === "expression" ? unpacking(first.expression) : undefined;
  return isName(unpacked?.value, item) ? unpacked!.targets : [];
}

/** Has a query start from a constant where nothing but that query reads its target, so that the variable can go. */
export function forgetUnreadTargets({ async, body }: Fn, facts: OutputFacts): List {
  if (!async) return body;
  const unread = new Map<Binding | undefined, TsExpr>();
  for (const { binding, init } of declarationsIn(body)) if (init && facts.isConstant(init)) unread.set(binding, init);
  const [outs, targets] = [new Set<TsExpr>(), new Set<TsExpr>()];
  const stored = new Set<TsExpr>();
  visitExpressions(body, (part) => {
    for (const out of passesThrough(part)) if (lentBy(out)) outs.add(out);
    const assigned = unpacking(part) && part.kind === "binary" ? part.left : undefined;
    if (assigned?.kind === "array" && assigned.elements.every(({ kind }) => kind === "name")) targets.add(assigned);
    if (part.kind === "binary" && plainAssignment(part)) stored.add(part.left);
    if (part.kind === "name" && !stored.delete(part)) unread.delete(part.binding);
    return !outs.has(part) && !targets.has(part);
  });
  const replace = (part: TsExpr): TsExpr | undefined => {
    const first = outs.has(part) ? unread.get(lentBy(part)) : undefined;
    return first && part.kind === "call" ? { ...part, args: part.args.with(0, first) } : undefined;
  };
  return outs.size > 0 ? rewrite(body, { replace }) : body;
}

/** Has a query start from its target's first value, where nothing can have changed that yet. */
export function startFromConstants({ async, body }: Fn, facts: OutputFacts): List {
  if (!async) return body;
  const captured = capturedIn(body);
  const startingAs = (list: List, binding: Binding, first: TsExpr): List => {
    const at = list.findIndex((statement) => assignedIn([statement]).includes(binding));
    const statement = list[at];
    if (statement?.kind === "if" && !assignedIn([ts.run(statement.test)]).includes(binding))
      return list.with(
        at,
        mapLists(statement, (branch) => startingAs(branch, binding, first)),
      );
    const awaited = statement?.kind === "expression" ? unpacking(statement.expression)?.value : undefined;
    if (awaited?.kind !== "prefix" || assignedIn([ts.run(awaited)]).length > 0) return list;
    const out = passesThrough(awaited.operand).find((loan) => lentBy(loan) === binding);
    const replace = (part: TsExpr): TsExpr | undefined =>
      part === out && part.kind === "call" ? { ...part, args: part.args.with(0, first) } : undefined;
    return list.toSpliced(at, 1, ...rewrite([statement!], { replace }));
  };
  const lent = new Set<Binding | undefined>();
  visitExpressions(body, (part) => passesThrough(part).forEach((out) => lent.add(lentBy(out))));
  const started = (list: List, local: TsStmt, at: number): List =>
    local.kind === "variable" &&
    lent.has(local.binding) &&
    !captured.has(local.binding) &&
    local.init &&
    facts.isConstant(local.init)
      ? [...list.slice(0, at + 1), ...startingAs(list.slice(at + 1), local.binding, local.init)]
      : list;
  return lent.size > 0 ? rewriteLists(body, (list) => list.reduce(started, list)) : body;
}

class Tuples {
  readonly #facts: OutputFacts;
  readonly #assigned: readonly Binding[];
  readonly #narrowing: ReadonlySet<Binding>;
  readonly #mentions: ReadonlyMap<Binding, number>;

  constructor(fn: Fn, facts: OutputFacts) {
    this.#facts = facts;
    this.#assigned = assignedIn(fn.body);
    this.#narrowing = narrowingIn(fn);
    this.#mentions = mentionsIn(fn.body);
  }

  /** The targets that nothing outside some code mentions. */
  #ownTo(code: List): (target: TsExpr) => boolean {
    const inside = mentionsIn(code);
    return (target) => target.kind !== "name" || inside.get(target.binding) === this.#mentions.get(target.binding);
  }

  #changesAgain({ binding }: Declaration): boolean {
    return this.#assigned.indexOf(binding) !== this.#assigned.lastIndexOf(binding);
  }

  /** Whether TypeScript would infer from the tuple a type that serves as well as the declared one. */
  #isInferred({ binding, type }: Declaration, value: TsExpr, inLoop: boolean): boolean {
    if (inLoop && this.#narrowing.has(binding)) return false;
    const sort = traitsOfType(type)?.type;
    if (sort === "string" || sort === "any text" || sort === "any pointer") return false;
    const isOfLibrary = someExpression(value, (part) => traitsOf(part).loan === "collects");
    return !type || !isOfLibrary || someExpression(value, (part) => lentBy(part) === binding) || sort === "pointer";
  }

  /** The declarations of all the targets, if they are among those that end the list. */
  #declaring(before: List, targets: readonly TsExpr[], value: TsExpr, inLoop: boolean): Declaration[] | undefined {
    const run = before.slice(before.findLastIndex(({ kind }) => kind !== "variable" && kind !== "nothing") + 1);
    const isNamedBy = ({ init }: Declaration): boolean =>
      init !== undefined && someExpression(init, (part) => targets.some((target) => alike(part, target)));
    if (declarationsIn(run).some(isNamedBy)) return undefined;
    // `WHERE id = ${0}` would hide which variable it was.
    const isInput = (part: TsExpr): boolean =>
      part.kind === "template" && part.values.some((input) => targets.some((target) => alike(input, target)));
    if (someExpression(value, isInput)) return undefined;
    const found = targets
      .filter((target) => !isHole(target))
      .map((target) =>
        run.find((part): part is Declaration => part.kind === "variable" && isName(target, part.binding)),
      );
    const canJoin = (local: Declaration | undefined): local is Declaration =>
      local !== undefined &&
      (!local.init || this.#facts.isConstant(local.init)) &&
      this.#isInferred(local, value, inLoop);
    const isPlain = !someExpression(value, (part) => part.kind === "arrow") && assignedIn([ts.run(value)]).length === 0;
    return isPlain && new Set(found).size === found.length && found.every(canJoin) ? found : undefined;
  }

  /** Moves the declarations into `make`'s statement, which reads their first values in their place. */
  #join(list: TsStmt[], locals: readonly Declaration[], value: TsExpr, make: (value: TsExpr) => TsStmt): void {
    const replace = (part: TsExpr): TsExpr | undefined => locals.find(({ binding }) => isName(part, binding))?.init;
    const statement = make(rewriteExpression(value, { replace }));
    const start = Math.min(...locals.map((local) => list.indexOf(local)));
    const run = list.splice(start);
    const notes = run
      .filter((part) => part.kind === "nothing" || locals.includes(part as Declaration))
      .flatMap(notesIn);
    list.push(...run.filter((part) => part.kind !== "nothing" && !locals.includes(part as Declaration)));
    list.push({ ...statement, notes: { ...statement.notes, before: [...notes, ...(statement.notes?.before ?? [])] } });
  }

  #assignment(list: TsStmt[], statement: TsStmt, inLoop: boolean): void {
    const unpacked = statement.kind === "expression" ? unpacking(statement.expression) : undefined;
    const locals = unpacked && this.#declaring(list, unpacked.targets, unpacked.value, inLoop);
    if (!locals) return void list.push(statement);
    const keyword = locals.some((local) => this.#changesAgain(local)) ? "let" : "const";
    const [{ notes, place }, targets] = [statement, withHoles(unpacked.targets, this.#ownTo([statement]))];
    this.#join(list, locals, unpacked.value, (value) =>
      targets.length > 0
        ? { kind: "unpack", pattern: { keyword, targets }, value, notes, place }
        : { ...ts.run(value), notes, place },
    );
  }

  /** `given` is the loop before its body was rewritten. */
  #rows(list: TsStmt[], loop: StmtOf<"each">, given: TsStmt, inLoop: boolean): void {
    const targets = rowTargetsOf(loop);
    const [first, ...body] = loop.body;
    // Where no target is read, only the row's name is left.
    const isBare = first?.kind === "expression" && isName(first.expression, loop.item);
    if (targets.length === 0) return void list.push(isBare ? { ...loop, body } : loop);
    const locals = this.#declaring(list, targets, loop.subject, inLoop);
    if (!locals || locals.some((local) => this.#changesAgain(local)) || !targets.every(this.#ownTo([given])))
      return void list.push({ ...loop, pattern: { keyword: undefined, targets }, body });
    const pattern = { keyword: "const", targets } as const;
    this.#join(list, locals, loop.subject, (subject) => ({ ...loop, pattern, subject, body }));
  }

  list(given: List, inLoop: boolean): List {
    const list: TsStmt[] = [];
    for (const outer of given) {
      const statement = mapLists(outer, (inner) => this.list(inner, inLoop || isLoop(outer)));
      if (statement.kind === "each" && statement.async) this.#rows(list, statement, outer, inLoop);
      else if (statement.kind === "labelled" && statement.body.kind === "each" && statement.body.async) {
        const alone: TsStmt[] = [];
        this.#rows(alone, statement.body, outer, inLoop);
        list.push(...alone.map((body) => ({ ...statement, body })));
      } else this.#assignment(list, statement, inLoop);
    }
    return list;
  }
}

/** Declares variables in the statement or loop that first fills them: `const [name, year] = await sql…`. */
export function declareInTuples(fn: Fn, facts: OutputFacts): List {
  const unpacks = (statement: TsStmt): boolean =>
    statement.kind === "each" ||
    (statement.kind === "labelled" && statement.body.kind === "each") ||
    (statement.kind === "expression" && unpacking(statement.expression) !== undefined);
  return someStatement(fn.body, unpacks) ? new Tuples(fn, facts).list(fn.body, false) : fn.body;
}
