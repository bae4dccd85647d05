import { useOf } from "../../ir/build.ts";
import { blockOf, declared } from "../../ir/compose.ts";
import { mapOperands, rewriteStatement } from "../../ir/rewrite.ts";
import type { Block, Expr, Stmt, Variable } from "../../ir/tree.ts";
import type { Trivia } from "../../ir/types.ts";
import { visitStatement } from "../../ir/walk.ts";
import type { Token } from "../../source/token.ts";
import { type Cursor, NO_TRIVIA } from "../c/cursor.ts";
import { withForgottenReturns } from "../c/forgotten-returns.ts";
import { newVariable } from "../c/symbols.ts";
import { scoped, settleGotos } from "./cleanups.ts";
import { type Parameter, requireComplete } from "./declarators.ts";
import { type Callable, type Deferred, Frame, Scope } from "./model.ts";
import { recovering } from "./recovery.ts";
import type { Session } from "./session.ts";
import { copyOf } from "./specifiers.ts";
import { beginDestructor, initialiseMembers } from "./special-members.ts";
import { parseBlock } from "./statements.ts";
import { isReference, referred } from "./types.ts";

export interface Body extends Deferred {
  readonly parameters: readonly Parameter[];
  readonly place: Token;
  readonly trivia: Trivia;
}

/** The one name that every `return` of a body gives. g++ makes such a local in the result's place. */
function soleReturned({ tokens, at: start, end }: Cursor): string | undefined {
  const names = new Set<string>();
  for (let at = start; at < end; at++) {
    if (tokens[at]!.text !== "return") continue;
    const words: string[] = [];
    while (++at < end && tokens[at]!.text !== ";") if (!"()".includes(tokens[at]!.text)) words.push(tokens[at]!.text);
    const isCall = tokens[at - 2]?.text === "(";
    names.add(words.length === 1 && !isCall ? words[0]! : "");
  }
  return names.size === 1 ? [...names][0] : undefined;
}

/** Declares the variables that its expressions have made up, and that no statement declares. */
export function withTemporariesDeclared(session: Session, body: Block): Block {
  const used = new Set<Variable>();
  const known = new Set<Variable>();
  visitStatement(body, {
    statement: (part) => void (part.kind === "declare" && known.add(part.variable)),
    expression: (part) =>
      void (part.kind === "variable" && session.temporaries.has(part.variable) && used.add(part.variable)),
  });
  const missing = [...used].filter((variable) => !known.has(variable));
  return { ...body, body: [...missing.map((variable) => declared(variable)), ...body.body] };
}

const copyOfExpression = (part: Expr): Expr => ({ ...mapOperands(part, copyOfExpression) });

/** `text += more` names its target twice. Analysis tells uses apart by their nodes, so each gets its own. */
function unshared(body: Block): Block {
  const seen = new Set<Expr>();
  const replace = (part: Expr): Expr | undefined => (seen.has(part) ? copyOfExpression(part) : void seen.add(part));
  return rewriteStatement(body, { replace }) as Block;
}

function define(
  session: Session,
  callable: Callable,
  { scope, place, trivia, parameters: written }: Omit<Body, "text">,
  build: (frame: Frame, parameters: readonly Variable[]) => Block,
): void {
  const { symbol, type } = callable;
  const count = symbol.type.parameters.length - type.parameters.length;
  const self = count > 0 ? newVariable("self", symbol.type.parameters[0]!, place, "parameter") : undefined;
  const frame = new Frame(callable, self);
  const inner = new Scope("block", scope);
  const parameters = type.parameters.map((passed, at) => {
    const { name, written: asWritten, type: declaredType = passed } = written[at] ?? {};
    const own = isReference(declaredType) === isReference(passed) ? declaredType : passed;
    const unnamed = written.length > 0 ? "_unused" : at === 0 && callable.implicit ? "other" : `_arg${at + 1}`;
    const variable = newVariable(name?.text ?? unnamed, own, name ?? place, "parameter");
    variable.written = asWritten?.kind === "array" ? asWritten : undefined;
    if (!isReference(own)) requireComplete(session, referred(own), variable.place);
    inner.names.set(variable.name, { kind: "object", variable, indirect: referred(own) !== own });
    return variable;
  });
  const built = session.apart(inner, frame, () => build(frame, parameters));
  settleGotos(frame);
  if (callable.dispatcher) session.need(callable.dispatcher);
  const body = withTemporariesDeclared(session, unshared(built));
  Object.assign(symbol, { place, library: undefined, implicit: false });
  symbol.definition = { parameters: self ? [self, ...parameters] : parameters, body, place, trivia };
  session.symbols.set(symbol.name, symbol);
  session.items.push({ kind: "function", function: symbol });
}

export function returnSelf({ callable, self }: Frame, place: Token): Stmt[] {
  if (callable.special !== "constructor" || !self) return [];
  return [{ kind: "return", value: useOf(self, place), place, trivia: NO_TRIVIA }];
}

/** Defines a function that no source spells out. */
export function defineWith(
  session: Session,
  callable: Callable,
  build: (frame: Frame, parameters: readonly Variable[]) => Stmt[],
): void {
  const place = callable.symbol.place as Token;
  const head = { scope: callable.owner?.scope ?? session.global, place, trivia: NO_TRIVIA, parameters: [] };
  define(session, callable, head, (frame, parameters) =>
    blockOf([...scoped(session, () => build(frame, parameters)), ...returnSelf(frame, place)], place),
  );
}

export function defineFunction(session: Session, callable: Callable, body: Body): void {
  const { special, symbol, type } = callable;
  const text = copyOf(body.text);
  define(session, callable, body, (frame) => {
    const initialisers = text.accept(":") ? text.until("{") : undefined;
    const name = type.result.cpp?.kind === "copy" ? soleReturned(text) : undefined;
    if (name) frame.namedResult = { name, scope: session.here };
    let written = blockOf([], body.place);
    const statements = scoped(session, () => {
      const begin = (): Stmt[] => {
        if (special === "destructor") return beginDestructor(session, body.place);
        return special === "constructor"
          ? initialiseMembers(session, initialisers && copyOf(initialisers), body.place)
          : [];
      };
      const opening = special && frame.self ? recovering(session, copyOf(body.text), begin) : [];
      written = parseBlock(session, text);
      const returns = symbol.name === "main" || special || type.result.cpp;
      if (!returns) written = withForgottenReturns(written, type.result);
      return [...opening, ...written.body];
    });
    return { ...written, body: [...statements, ...returnSelf(frame, body.place)] };
  });
}
