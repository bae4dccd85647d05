import type { Binding, TsExpr, TsModule } from "../print/tree.ts";
import { argumentsOf, runtimeName } from "./facts.ts";
import { type List, visitExpression, visitExpressions } from "./tree-walk.ts";
import { targetsOf } from "./uses.ts";

/** The library's functions that call back into the program. */
const CALLS_BACK =
  /^(exit|abort|raise|kill|qsort|[blt]search|[lt]find|tdelete|twalk|tdestroy|n?ftw|glob|scandir|sigsend|sigrelse|pthread_|thr_|mutex_|cond_|rw_|sema?_)/;
/** After these the program goes on somewhere else, where it may use anything. */
const GOES_ELSEWHERE = /^(longjmp|pthread_exit|thr_exit)$/;
/** The methods of a plain struct's type that read or write all its members. */
const WHOLE_STRUCT = new Set(["assign", "assignEach", "clear", "create", "array", "values", "into"]);
const WRITES_WHOLE_STRUCT = new Set(["assign", "assignEach", "clear", "into"]);

/** Variables, and members by name. */
class Places {
  readonly names = new Set<Binding | string>();
  /** Any member of any struct. */
  everyMember = false;
  everything = false;

  has(name: Binding | string): boolean {
    return this.everything || this.names.has(name) || (this.everyMember && typeof name === "string");
  }
}

/** What one piece of code does by itself. */
class Touches {
  readonly used = new Places();
  readonly written = new Places();
  callsUnknown = false;
}

const nameOf = (part: TsExpr): Binding | string | undefined =>
  part.kind === "name" ? part.binding : part.kind === "member" ? part.name : undefined;

/** Tells which variables and members some code can use or change, itself or through the functions that it calls. */
export class Reach {
  readonly #functions = new Map<Binding | string, List>();
  readonly #touches = new Map<List, Touches>();
  /** The functions that are used other than by a call. */
  readonly #passed = new Set<Binding | string>();

  constructor(modules: readonly TsModule[]) {
    const everything = modules.flatMap(({ body }) => body);
    for (const fn of everything) if (fn.kind === "function") this.#functions.set(fn.binding, fn.body);
    const callees = new Set<TsExpr | undefined>();
    visitExpressions(everything, (part) => {
      if (part.kind === "name" && !callees.has(part)) this.#passed.add(part.binding);
      if (part.kind === "call")
        callees.add(part.callee).add((argumentsOf(part, "runMain") ?? argumentsOf(part, "fill"))?.[0]);
    });
  }

  /** A name that is neither the program's function nor the library's stands in for one that each program supplies. */
  #isUnknown(callee: TsExpr): boolean {
    if (callee.kind !== "name") return false;
    const library = runtimeName(callee);
    return library === undefined ? !this.#functions.has(callee.binding) : CALLS_BACK.test(library);
  }

  #touchesOf(code: List): Touches {
    if (this.#touches.has(code)) return this.#touches.get(code)!;
    const touches = new Touches();
    const { used, written } = touches;
    visitExpressions(code, (part) => {
      if (nameOf(part)) used.names.add(nameOf(part)!);
      for (const target of targetsOf(part)) if (nameOf(target)) written.names.add(nameOf(target)!);
      if (part.kind !== "call") return;
      used.everything ||= GOES_ELSEWHERE.test(runtimeName(part.callee) ?? "");
      touches.callsUnknown ||= part.indirect || this.#isUnknown(argumentsOf(part, "fill")?.[0] ?? part.callee);
      const method = part.callee.kind === "member" && !runtimeName(part.callee.object) ? part.callee.name : "";
      used.everyMember ||= WHOLE_STRUCT.has(method) && part.args.length > 0;
      written.everyMember ||= WRITES_WHOLE_STRUCT.has(method);
    });
    this.#touches.set(code, touches);
    return touches;
  }

  #reached(code: List): Touches[] {
    const reached = new Set([code]);
    let mayCallAny = false;
    const follow = (names: Iterable<Binding | string>): void => {
      for (const name of names) if (this.#functions.has(name)) reached.add(this.#functions.get(name)!);
    };
    for (const each of reached) {
      const { used, callsUnknown } = this.#touchesOf(each);
      follow(used.names);
      if (callsUnknown && !mayCallAny) follow(this.#passed);
      mayCallAny ||= callsUnknown;
    }
    return [...reached].map((each) => this.#touchesOf(each));
  }

  /** Whether the code can touch, in that way, a variable or member that one of the places is made of. */
  touches(code: List, way: "used" | "written", places: readonly TsExpr[]): boolean {
    if (places.length === 0) return false;
    const names: (Binding | string)[] = [];
    for (const place of places) visitExpression(place, (part) => void (nameOf(part) && names.push(nameOf(part)!)));
    if (names.some((name) => this.#touchesOf(code)[way].has(name))) return true;
    // A call has locals of its own.
    const shared = names.filter((name) => typeof name === "string" || name.home);
    return shared.length > 0 && this.#reached(code).some((touches) => shared.some((name) => touches[way].has(name)));
  }
}
