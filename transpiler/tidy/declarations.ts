import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { inPlaceOf, notesIn, standing } from "./comments.ts";
import { type OutputFacts, traitsOf } from "./facts.ts";
import { filledCell, leadingAssignment, withFirstValue } from "./first-use.ts";
import { readsEntryValue } from "./flow.ts";
import { LocalTypes, typeOf } from "./local-types.ts";
import { type Fn, headsOf, isLoop, type List, listsOf, mapLists, unlabelled, visitExpression } from "./tree-walk.ts";
import { assignedIn, capturedIn, type Declaration, names, plainAssignment, renamed } from "./uses.ts";

/** A declaration on its way to the first use of its variable. */
interface Moving {
  readonly declaration: Declaration;
  /** Differs from the declaration's where one variable has become several. */
  readonly binding: Binding;
}

/** The value that a statement gives a variable, without looking at the old one. */
function firstValue(statement: TsStmt | undefined, binding: Binding): TsExpr | undefined {
  const assignment = statement?.kind === "expression" ? plainAssignment(statement.expression) : undefined;
  return assignment?.binding === binding && !names(assignment.value, binding) ? assignment.value : undefined;
}

function loopStart(statement: TsStmt, binding: Binding): TsExpr | undefined {
  const loop = unlabelled(statement);
  return loop.kind === "for" ? firstValue(loop.init, binding) : undefined;
}

function withInit(loop: TsStmt, init: TsStmt): TsStmt {
  if (loop.kind === "labelled") return { ...loop, body: withInit(loop.body, init) };
  return loop.kind === "for" ? { ...loop, init } : loop;
}

const commentsAbove = ({ notes }: TsStmt): string[] => notes?.before?.filter((line) => line !== "") ?? [];

class Mover {
  readonly #facts: OutputFacts;
  readonly #types: LocalTypes;
  readonly #captured: Set<Binding>;
  readonly #assigned: ReadonlySet<Binding>;
  readonly #mentions = new WeakMap<TsStmt, Set<Binding>>();

  constructor(fn: Fn, facts: OutputFacts) {
    this.#facts = facts;
    this.#types = new LocalTypes(fn);
    this.#captured = capturedIn(fn.body);
    this.#assigned = new Set(assignedIn(fn.body));
  }

  #localsOf(statement: TsStmt): Set<Binding> {
    let found = this.#mentions.get(statement);
    if (found) return found;
    this.#mentions.set(statement, (found = new Set()));
    const note = (part: TsExpr): void => void (part.kind === "name" && !part.binding.home && found.add(part.binding));
    for (const head of headsOf(statement)) visitExpression(head, note);
    for (const inner of listsOf(statement).flat()) for (const binding of this.#localsOf(inner)) found.add(binding);
    return found;
  }

  #mentioned(list: List, binding: Binding): boolean {
    return list.some((statement) => this.#localsOf(statement).has(binding));
  }

  /** The lists of a statement that use a variable; undefined if its head does. */
  #listsUsing(statement: TsStmt, binding: Binding): number[] | undefined {
    if (headsOf(statement).some((head) => names(head, binding))) return undefined;
    return listsOf(statement).flatMap((list, at) => (this.#mentioned(list, binding) ? [at] : []));
  }

  /** No value comes into the statement, nor passes between its lists or the turns of its loop. */
  #keepsToItself(statement: TsStmt, binding: Binding): boolean {
    if (loopStart(statement, binding)) return true;
    const lists = listsOf(statement);
    return this.#listsUsing(statement, binding)?.every((at) => !readsEntryValue(lists[at]!, binding)) === true;
  }

  #declare({ declaration, binding }: Moving, value: TsExpr, scope: List, inLoop: boolean): Declaration {
    const changes = assignedIn(scope).filter((assigned) => assigned === binding).length > 1;
    const type = this.#types.annotation(declaration, value, changes, inLoop);
    return { ...declaration, binding, keyword: changes ? "let" : "const", type, init: value, place: undefined };
  }

  /** Gives each part of a statement a variable of its own. `entering` gets those that go into its lists. */
  #split(statement: TsStmt, moving: Moving, entering: Moving[][], isFirst: boolean, inLoop: boolean): TsStmt {
    let comments = isFirst ? moving.declaration.notes : undefined;
    const part = (): Moving => {
      const declaration = { ...moving.declaration, notes: comments };
      comments = undefined;
      return { declaration, binding: ts.local(moving.binding.name) };
    };
    if (loopStart(statement, moving.binding)) {
      const own = part();
      const loop = renamed([statement], moving.binding, own.binding)[0]!;
      const { notes, ...init } = this.#declare(own, loopStart(loop, own.binding)!, [loop], inLoop);
      const before = [
        ...(loop.notes?.before ?? []),
        ...commentsAbove(own.declaration),
        ...(notes?.after ? [notes.after] : []),
      ];
      return { ...withInit(loop, init), notes: { ...loop.notes, before } };
    }
    return mapLists(statement, (list, at) => {
      if (!this.#mentioned(list, moving.binding)) return list;
      const own = part();
      (entering[at] ??= []).push(own);
      return renamed(list, moving.binding, own.binding);
    });
  }

  /** Every read and write of it can be seen where it happens. */
  #isValue({ declaration, binding }: Moving): boolean {
    return declaration.keyword === "let" && typeOf(declaration) !== undefined && !this.#captured.has(binding);
  }

  #isMovable(statement: TsStmt): statement is Declaration {
    // A text that is given a name stays where its author put it.
    if (statement.kind === "variable" && statement.init?.kind === "string" && statement.init.value !== "")
      return this.#assigned.has(statement.binding);
    return statement.kind === "variable" && (!statement.init || this.#facts.isTimeless(statement.init));
  }

  /** Changes the first use of a variable, in place, into what its declaration can take over. */
  #prepareFirstUse(list: TsStmt[], moving: Moving): void {
    const { declaration, binding } = moving;
    const at = list.findIndex((statement) => this.#localsOf(statement).has(binding));
    const user = list[at];
    if (!user) return;
    const isDeadZero =
      this.#isValue(moving) && this.#isZero(firstValue(user, binding)) && !readsEntryValue(list.slice(at + 1), binding);
    if (isDeadZero) {
      list.splice(at, 1, ...standing(notesIn(user)));
      return this.#prepareFirstUse(list, moving);
    }
    const kept = this.#isValue(moving) ? withFirstValue(user, binding, declaration.init) : undefined;
    if (kept) list[at] = kept;
    const split = user.kind === "if" ? leadingAssignment(user.test, binding) : undefined;
    if (user.kind !== "if" || !split) return;
    list.splice(at, 1, ...inPlaceOf(user, [ts.run(split.assignment), { ...user, test: split.test, notes: undefined }]));
  }

  arrange(given: List, arriving: readonly Moving[], inLoop: boolean): List {
    const movers = [...arriving];
    const list = given.flatMap((statement) => {
      if (!this.#isMovable(statement)) return [statement];
      movers.push({ declaration: statement, binding: statement.binding });
      return standing(statement.notes?.before?.[0] === "" ? [""] : []);
    });
    for (const moving of movers) this.#prepareFirstUse(list, moving);
    const entering = list.map((): Moving[][] => []);
    const ahead = list.map((): TsStmt[] => []);

    for (const moving of movers) {
      const { declaration, binding } = moving;
      const users = list.flatMap((statement, at) => (this.#localsOf(statement).has(binding) ? [at] : []));
      const [first] = users;
      if (first === undefined) continue;
      const user = list[first]!;
      const isValue = this.#isValue(moving);
      const only = users.length === 1 && !isLoop(user) ? this.#listsUsing(user, binding) : undefined;
      const value = isValue ? firstValue(user, binding) : filledCell(user, declaration);
      const scope = users.map((at) => list[at]!);
      if (only?.length === 1) (entering[first]![only[0]!] ??= []).push(moving);
      else if (isValue && scope.every((statement) => this.#keepsToItself(statement, binding))) {
        for (const at of users) list[at] = this.#split(list[at]!, moving, entering[at]!, at === first, inLoop);
      } else if (value) {
        const merged = isValue ? this.#declare(moving, value, scope, inLoop) : { ...declaration, init: value };
        const before = [...(user.notes?.before ?? []), ...commentsAbove(declaration)];
        const [after, other] = [user.notes?.after, declaration.notes?.after].filter((note) => note !== undefined);
        list[first] = { ...merged, place: user.place, notes: { before: other ? [...before, other] : before, after } };
      } else {
        const isUnread = isValue && !readsEntryValue(scope, binding) && this.#isZero(declaration.init);
        const notes = { before: commentsAbove(declaration), after: declaration.notes?.after };
        ahead[first]!.push({
          ...declaration,
          binding,
          notes,
          ...(isUnread && { init: undefined, type: typeOf(declaration) }),
        });
      }
    }

    return list.flatMap((statement, at) => {
      const placed = mapLists(statement, (inner, which) => {
        const arranged = this.arrange(inner, entering[at]![which] ?? [], inLoop || isLoop(statement));
        const needsScope = unlabelled(statement).kind === "switch" && arranged.some(({ kind }) => kind === "variable");
        return needsScope ? [{ kind: "block", body: arranged }] : arranged;
      });
      if (ahead[at]!.length === 0) return [placed];
      const { before, after } = placed.notes ?? {};
      return [...inPlaceOf({ kind: "nothing", notes: { before } }, ahead[at]!), { ...placed, notes: { after } }];
    });
  }

  /** What lowering gives a variable that C leaves uninitialised. Any other first value is the author's, and stays. */
  #isZero(init: TsExpr | undefined): boolean {
    if (init?.kind === "literal") return ["0", "0n", "0.0", "false"].includes(init.text);
    return init?.kind === "string" ? init.value === "" : traitsOf(init).isNull === true;
  }
}

/** Moves each declaration of a function to the first use of its variable, in the innermost block that can hold it. */
export function moveDeclarations(fn: Fn, facts: OutputFacts): List {
  return new Mover(fn, facts).arrange(fn.body, [], false);
}
