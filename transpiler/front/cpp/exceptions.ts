import { newLocal, useOf } from "../../ir/build.ts";
import {
  addressOfCopy,
  blockOf,
  called,
  castTo,
  declared,
  functionAt,
  pointee,
  run,
  signature,
  when,
} from "../../ir/compose.ts";
import { textLiteral } from "../../ir/literals.ts";
import type { Expr, Stmt } from "../../ir/tree.ts";
import { decayed, pointerTo, VOID, VOID_POINTER } from "../../ir/type-facts.ts";
import type { CType } from "../../ir/types.ts";
import type { Token } from "../../source/token.ts";
import { type Cursor, NO_TRIVIA } from "../c/cursor.ts";
import { frameAt, scoped } from "./cleanups.ts";
import { copied, scalar } from "./conversions.ts";
import { parseDeclarator, requireComplete } from "./declarators.ts";
import { parseAssignment } from "./expressions.ts";
import type { Operand } from "./model.ts";
import { lvalue, rvalue } from "./operands.ts";
import { callPrelude, preludeFunction } from "./runtime.ts";
import type { Session } from "./session.ts";
import { parseSpecifiers } from "./specifiers.ts";
import { parseBlock } from "./statements.ts";
import { ancestorsOf, isObjectType, isPointer, keyOf, referred, unqualified, withConst } from "./types.ts";
import { declareLocal } from "./variables.ts";

// The runtime tells exceptions by the names of their types. A list of names has "|" between them.

const ANY = "...";

const nameOf = (session: Session, type: CType): string => keyOf(session, unqualified(referred(type)));

/** Every type whose handler takes a thrown value of this one. */
function typesOf(session: Session, type: CType): string {
  const target = isPointer(type) ? type.target : type;
  const info = session.completeClassOf(target);
  const kin = info ? ancestorsOf(info).map((one) => one.type) : [target];
  if (type.cpp?.kind === "method") return nameOf(session, type);
  if (!isPointer(type)) return kin.map((one) => nameOf(session, one)).join("|");
  const targets = [...kin, ...(target.kind === "function" ? [] : [VOID])].flatMap((one) => [
    ...(target.isConst ? [] : [unqualified(one)]),
    withConst(one),
  ]);
  return targets.map((one) => nameOf(session, pointerTo(one))).join("|");
}

export function parseThrow(session: Session, cursor: Cursor): Operand {
  const place = cursor.next();
  if (cursor.done || [";", ",", ":"].includes(cursor.text())) return rvalue(callPrelude(session, "rethrow", [], place));
  const given = parseAssignment(session, cursor);
  const operand = given.functions ? scalar(session, given) : given;
  const type = unqualified(decayed(operand.type));
  const destructor = session.completeClassOf(type)?.destructor;
  if (destructor) session.need(destructor);
  const object = isObjectType(type) ? copied(session, operand, type).fresh!.create : addressOfCopy(operand.expr, type);
  const destroy = destructor ? [functionAt(destructor.symbol, place)] : [];
  const types = typesOf(session, type);
  const args = [object, textLiteral(types, place), ...destroy];
  // Each type of object has its own declaration of it, so that none has to pass through a `void *`.
  const general = preludeFunction(session, "throwException");
  const parameters = [
    isObjectType(type) ? object.type : VOID_POINTER,
    general.type.parameters[1]!,
    ...destroy.map((fn) => pointerTo(fn.type)),
  ];
  return rvalue(
    called({ ...general, name: `throwException<${types}>`, type: signature(VOID, parameters) }, args, place),
  );
}

interface Handler {
  readonly type: string;
  readonly body: Stmt[];
}

function parseHandler(session: Session, cursor: Cursor, thrown: Expr, place: Token): Handler {
  const head = cursor.group("(");
  const { name, type: written } = head.accept(ANY)
    ? { name: undefined, type: undefined }
    : parseDeclarator(session, head, parseSpecifiers(session, head, true), "parameter");
  const type = written && decayed(written);
  const body = session.inBlock(() =>
    scoped(session, () => {
      const leave = (): Stmt[] => [run(callPrelude(session, "leaveCatch", [thrown], place))];
      frameAt(session, place).cleanups.push({ when: "always", after: undefined, run: leave });
      const own = type && referred(type);
      if (own) requireComplete(session, own, place);
      const object = own && lvalue(pointee(castTo(thrown, pointerTo(own))));
      const isCopied = object && (name || isObjectType(type));
      const variable = isCopied
        ? declareLocal(session, name?.token ?? place, type, { kind: "copy", value: object })
        : [];
      return [...variable, ...parseBlock(session, cursor).body];
    }),
  );
  return { type: type ? nameOf(session, type) : ANY, body };
}

/** The runtime is told what each `try` takes, since an exception that none takes ends the program with no unwinding. */
export function parseTry(session: Session, cursor: Cursor, place: Token): Stmt[] {
  const leave = (): Stmt[] => [run(callPrelude(session, "leaveTry", [], place))];
  const body = scoped(session, () => {
    frameAt(session, place).cleanups.push({ when: "jump", after: undefined, run: leave });
    return [...parseBlock(session, cursor).body];
  });
  const variable = newLocal("thrown", { ...VOID_POINTER, cpp: { kind: "thrown" } }, place);
  const thrown = useOf(variable, place);
  const handlers: Handler[] = [];
  do {
    const keyword = cursor.place;
    cursor.expect("catch");
    handlers.push(parseHandler(session, cursor, thrown, keyword));
  } while (cursor.text() === "catch");

  const choice = handlers.reduceRight<Stmt>(
    (otherwise, handler) =>
      when(
        callPrelude(session, "beginCatch", [thrown, textLiteral(handler.type, place)], place),
        handler.body,
        otherwise,
      ),
    run(callPrelude(session, "passOn", [thrown], place)),
  );
  const handler = blockOf(
    [declared(variable, callPrelude(session, "intercept", [], place)), ...leave(), choice],
    place,
  );
  const taken = textLiteral(handlers.map(({ type }) => type).join("|"), place);
  return [
    {
      ...run(callPrelude(session, "enterTry", [taken], place)),
      trivia: { comments: place.comments, blankLineBefore: place.blankLineBefore },
    },
    { kind: "try", body: blockOf(body, place), handler, onlyCleansUp: false, place, trivia: NO_TRIVIA },
  ];
}
