import type { Linked } from "../../analyse/analysis.ts";
import { newLocal, useOf, zeroAt } from "../../ir/build.ts";
import { addressOf, assigned, castTo, declared, negated, pointee, sequence } from "../../ir/compose.ts";
import { isNullConstant } from "../../ir/constants.ts";
import { isCreation } from "../../ir/cpp.ts";
import { integerLiteral } from "../../ir/literals.ts";
import { discardedIn, testedIn } from "../../ir/operand-uses.ts";
import { isUseOf } from "../../ir/places.ts";
import { mapExpressions, mapOperands, mapSubstatements, rewriteExpression } from "../../ir/rewrite.ts";
import type { Block, CFunction, DefinedFunction, Expr, ExprOf, Stmt, Variable } from "../../ir/tree.ts";
import { COUNT, functionOf, INT, TRUTH } from "../../ir/type-facts.ts";
import type { CType } from "../../ir/types.ts";
import { directCallee, hasEffects, someExpression } from "../../ir/walk.ts";
import { entryOf } from "../../library/table.ts";
import { algorithmOf, runAlgorithm } from "./algorithms.ts";
import { CursorVariables } from "./cursor-variables.ts";
import type { ElementCode } from "./element-code.ts";
import type { Elements } from "./elements.ts";
import { type Family, type Instances, isObject, Unfit } from "./instances.ts";
import { callNative, memberAt, nativeCalled, recordOf } from "./natives.ts";
import { Operation, type Surroundings } from "./operations.ts";

export interface Tree {
  readonly linked: Linked;
  readonly instances: Instances;
  readonly code: ElementCode;
  readonly elements: Elements;
}

const nullOf = (type: CType, { place }: Expr): Expr => castTo(zeroAt(place), type);

const onlyComputes = (value: Expr): boolean =>
  value.kind === "call"
    ? entryOf(directCallee(value))?.pure === true && value.args.every(onlyComputes)
    : !hasEffects(value);

/** Writes one function with the runtime's containers. It throws `Unfit` where it cannot. Initialisers change in place. */
export class Rewriting implements Surroundings {
  readonly elements: Elements;
  readonly #tree: Tree;
  readonly #fn: DefinedFunction;
  readonly #cursors: CursorVariables;
  readonly #temporaries: Variable[] = [];

  constructor(tree: Tree, fn: DefinedFunction) {
    this.elements = tree.elements;
    this.#tree = tree;
    this.#fn = fn;
    this.#cursors = new CursorVariables(fn, tree.instances, tree.linked);
  }

  get parameters(): Variable[] {
    return this.#fn.definition.parameters.map((parameter) => this.#cursors.replacements.get(parameter) ?? parameter);
  }

  body(): Block {
    const body = this.#statement(this.#fn.definition.body) as Block;
    if (this.#temporaries.length === 0) return body;
    return { ...body, body: [...this.#temporaries.map((variable) => declared(variable)), ...body.body] };
  }

  same(a: CType, b: CType): boolean {
    return this.#tree.linked.keys.same(a, b);
  }

  checkOf(at: CFunction): CFunction | undefined {
    const isCheck = (fn: CFunction | undefined): boolean => fn?.name.startsWith("std::__checkedIndex(") === true;
    return [...this.#tree.code.reachedFrom([at], isCheck)].find(isCheck);
  }

  held(value: Expr, name: string, first: Expr[]): Expr {
    if (value.kind === "variable") return value;
    const variable = newLocal(name, value.type, value.place);
    this.#temporaries.push(variable);
    first.push(assigned(useOf(variable, value.place), value));
    return useOf(variable, value.place);
  }

  #statement(given: Stmt): Stmt {
    if (given.kind === "declare") return this.#declaration(given);
    const refers = given.kind === "return" && this.#fn.type.result.cpp?.kind === "reference";
    const result = given.kind === "return" ? this.#tree.instances.passedCursor(this.#fn.type.result) : undefined;
    const own = mapExpressions(given, (part) => {
      if (result) return this.cursor(part, result);
      if (discardedIn(given).includes(part)) return this.#effect(part);
      if (testedIn(given).includes(part)) return this.#test(part);
      const changed = refers ? this.reference(part) : this.value(part);
      // SQL is given bytes. What is left of a container makes it unfit.
      return given.kind === "sql" ? part : changed;
    });
    return mapSubstatements(own, (inner) => this.#statement(inner));
  }

  #declaration(given: Stmt & { kind: "declare" }): Stmt {
    const { variable } = given;
    const { init } = variable;
    const cursor = this.#cursors.replacements.get(variable);
    if (cursor) {
      cursor.init = init?.kind === "value" ? { kind: "value", value: this.#stored(init.value, cursor) } : undefined;
      return { ...given, variable: cursor };
    }
    const refers = variable.declaredAs !== "value" && init?.kind === "value" && variable.type.kind === "pointer";
    return mapExpressions(given, (part) => (refers ? this.reference(part) : this.value(part)));
  }

  #familyOf({ type }: Expr | Variable): Family {
    const family = this.#tree.instances.familyOf(type);
    if (!family) throw new Error("this is no iterator");
    return family;
  }

  #stored(value: Expr, target: Expr | Variable): Expr {
    const own = isNullConstant(value) ? nullOf(target.type, value) : this.#native(value);
    // A pair can change, so no two variables may share one.
    const isShared =
      target.type !== this.#familyOf(target).cursor && own?.kind === "variable" && own.variable.declaredAs;
    if (!own || !this.same(own.type, target.type) || isShared) throw new Unfit(this.#familyOf(target));
    return own;
  }

  cursor(part: Expr, family: Family): Expr {
    const own = this.#native(part);
    if (!own || !this.same(own.type, family.cursor)) throw new Unfit(family);
    return own;
  }

  #moved(cursor: Expr, sign: string, steps?: Expr): Expr {
    if (this.#familyOf(cursor).kind !== "vector") return memberAt(cursor, sign === "+" ? "next" : "previous");
    const count = steps ? this.value(steps) : integerLiteral(1, cursor.place);
    const signed: Expr =
      sign === "+"
        ? count
        : { kind: "unary", operator: "-", operand: castTo(count, COUNT), type: COUNT, place: count.place };
    const call = callNative(".plus", cursor.type, [cursor, [signed, COUNT]], "no_effects");
    return { ...call, inOrder: true } as Expr;
  }

  /** An iterator that can be assigned to. */
  #place(part: Expr): Expr {
    const place = this.#native(part);
    const owner =
      place?.kind === "member" && place.object.type.kind === "record" ? place.object.type.record : undefined;
    const isMember = place && owner && !hasEffects(place) && (!owner.class?.native || owner.tag === "Pair");
    const isPlace = place?.kind === "variable" || isMember;
    if (place && isPlace) return place;
    throw new Unfit(place ? this.#familyOf(place) : this.#tree.instances.standInFor(recordOf(part.type))!.family);
  }

  #stepped(target: Expr, sign: string, givesOld: boolean): Expr {
    const own = this.#native(target);
    // As in `--items.end()`.
    if (own?.kind === "call") return givesOld ? own : this.#moved(own, sign);
    const stepped = assigned(this.#place(target), this.#moved(this.#place(target), sign));
    return givesOld ? this.#moved(stepped, sign === "+" ? "-" : "+") : stepped;
  }

  /** The runtime's iterator, or pair of them, that an expression is or leads to. */
  #native(part: Expr, isDiscarded = false): Expr | undefined {
    const standIn = this.#tree.instances.standInFor(recordOf(part.type));
    const vector = this.#cursors.vectorAt(part);
    if (!standIn && !vector) return undefined;
    switch (part.kind) {
      case "variable": {
        const cursor = this.#cursors.replacements.get(part.variable);
        return cursor && useOf(cursor, part.place);
      }
      case "assign": {
        const target = this.#native(part.target);
        if (target?.kind !== "variable") return undefined;
        return assigned(
          target,
          part.operator ? this.#moved({ ...target }, part.operator, part.value) : this.#stored(part.value, target),
        );
      }
      case "step":
        return vector && this.#stepped(part.target, part.operator[0]!, !part.prefix && !isDiscarded);
      case "arithmetic":
        return vector && this.#moved(this.cursor(part.left, vector), part.operator, part.right);
      case "comma": {
        const right = this.#native(part.right, isDiscarded);
        return right && sequence([this.#effect(part.left), right]);
      }
      case "cast":
        return this.same(part.type, part.operand.type) ? this.#native(part.operand) : undefined;
      case "address": {
        const { operand } = part;
        if (vector && operand.kind === "index")
          return this.#moved(this.cursor(operand.base, vector), "+", operand.index);
        const owner =
          operand.kind === "member" && operand.object.type.kind === "record" ? operand.object.type.record : undefined;
        const family =
          operand.kind === "member" && owner ? this.#tree.instances.memberCursor(operand.field, owner) : undefined;
        if (family && operand.kind === "member")
          return { ...operand, object: this.value(operand.object), type: family.cursor };
        const pair =
          operand.kind === "member" && operand.object.kind === "deref"
            ? this.#native(operand.object.operand)
            : undefined;
        return pair && operand.kind === "member" ? memberAt(pair, operand.field.name) : undefined;
      }
      case "call":
        if (standIn && isCreation(part)) return nullOf(standIn.type, part);
        return this.#ofContainer(part, isDiscarded) ?? (standIn && this.#givenBy(part, isDiscarded));
      default:
        return undefined;
    }
  }

  #ofContainer(call: ExprOf<"call">, isDiscarded: boolean): Expr | undefined {
    const { instances, linked, code } = this.#tree;
    const named = directCallee(call);
    if (!named?.place.file.bundled) return undefined;
    const callee = linked.links.resolve(named);
    const instance = instances.of(callee.member?.of);
    if (instance) return new Operation(this, instance, call, callee).written(isDiscarded);
    const family = algorithmOf(callee) && call.args[0] ? this.#cursors.vectorAt(call.args[0]) : undefined;
    return family && runAlgorithm(this, code, call, callee, family);
  }

  #givenBy(call: ExprOf<"call">, isDiscarded: boolean): Expr | undefined {
    const { instances } = this.#tree;
    if (instances.standInFor(directCallee(call)?.member?.of)) return this.#ofIterator(call, isDiscarded);
    const family = instances.passedCursor(functionOf(call.callee.type)?.result);
    return family && { ...this.#withArguments(call), type: family.cursor };
  }

  /** A method of an iterator, or of a pair of them, that gives one. */
  #ofIterator(call: ExprOf<"call">, isDiscarded: boolean): Expr | undefined {
    const { name, constructs, of } = directCallee(call)?.member ?? {};
    const [self, other, ...rest] = call.args;
    const standIn = this.#tree.instances.standInFor(of);
    if (!self || !standIn || rest.length > 0) return undefined;
    if (name === "operator++" || name === "operator--")
      return this.#stepped(self, name.at(-1)!, other !== undefined && !isDiscarded);
    if (constructs && isCreation(self))
      return other ? this.#stored(other, nullOf(standIn.type, call)) : nullOf(standIn.type, call);
    if (!constructs && (name !== "operator=" || !other)) return undefined;
    const target = this.#place(self);
    if (target.kind === "member" && target.object.type.kind === "record" && target.object.type.record.class?.native)
      throw new Unfit(standIn.family);
    return assigned(target, other ? this.#stored(other, target) : nullOf(standIn.type, call));
  }

  /** For `*at` and `at->` of a list, a map or a set. */
  #followedBy(call: Expr): Expr | undefined {
    const { name, of } = (call.kind === "call" && directCallee(call)?.member) || {};
    const family = name === "operator*" || name === "operator->" ? this.#tree.instances.steppedBy(of) : undefined;
    return family && call.kind === "call" ? this.cursor(call.args[0]!, family) : undefined;
  }

  /** A pointer that is only there to be followed. */
  reference(pointer: Expr): Expr {
    const vector = this.#cursors.vectorAt(pointer);
    if (vector) return addressOf(memberAt(this.cursor(pointer, vector), "value", pointee(pointer).type));
    if (pointer.kind !== "conditional") return this.value(pointer);
    return {
      ...pointer,
      test: this.#test(pointer.test),
      whenTrue: this.reference(pointer.whenTrue),
      whenFalse: this.reference(pointer.whenFalse),
    };
  }

  #test(test: Expr): Expr {
    return (this.#cursors.vectorAt(test) && this.#native(test)) || this.value(test);
  }

  #effect(part: Expr): Expr {
    if (part.kind === "comma") return this.#sequence(part, this.#effect(part.right));
    return (
      this.#native(part, true) ?? (part.kind === "call" ? this.#ofContainer(part, true) : undefined) ?? this.value(part)
    );
  }

  /** The front end holds a side of an assignment whose target is a call, which a subscript no longer is. */
  #sequence(given: ExprOf<"comma">, right: Expr): Expr {
    const left = this.#effect(given.left);
    if (left === given.left && right === given.right) return given;
    const held = left.kind === "assign" && left.target.kind === "variable" ? left.target.variable : undefined;
    if (
      left.kind === "assign" &&
      held?.name === "value" &&
      !held.declaredAs &&
      right.kind === "assign" &&
      isUseOf(right.value, held)
    ) {
      const stored = this.#assignment({ ...right, value: left.value }, true);
      if (stored.kind === "call" || !(hasEffects(left.value) || hasEffects(right.target))) return stored;
    }
    const isTarget = held?.name === "target" && !held.declaredAs && left.kind === "assign" && !hasEffects(left.value);
    if (!isTarget || right.kind !== "assign" || !onlyComputes(right.value)) return sequence([left, right]);
    const copyOf = (part: Expr): Expr => ({ ...mapOperands(part, copyOf) });
    return rewriteExpression(right, { replace: (part) => (isUseOf(part, held) ? copyOf(left.value) : undefined) });
  }

  /** `map[key] = value` is one call, unless the value may see whether the entry is there yet. */
  #assignment(store: ExprOf<"assign">, isComputedFirst: boolean): Expr {
    const { target, value, operator } = store;
    const entry = target.kind === "member" && target.object.kind === "deref" ? target.object.operand : undefined;
    const isSettled = isComputedFirst || !someExpression(value, ({ kind }) => kind === "call");
    if (entry?.kind !== "call" || nativeCalled(entry)?.spelling !== ".entry" || operator || !isSettled) return store;
    const [items, key] = entry.args as [Expr, Expr];
    const { element, mapped = INT } = this.#familyOf(entry);
    if (mapped.kind === "pointer" && !mapped.cpp) return store;
    return callNative(".set", mapped, [items, isObject(element) ? key : [key, element], [value, mapped]]);
  }

  #compared(part: ExprOf<"compare" | "arithmetic">, family: Family): Expr {
    const sides = [part.left, part.right];
    if (sides.some(isNullConstant)) return mapOperands(part, (side) => this.#test(side));
    const [left, right] = sides.map((side) => this.cursor(side, family)) as [Expr, Expr];
    if (part.operator !== "==" && part.operator !== "!=")
      return { ...part, left: memberAt(left, "index"), right: memberAt(right, "index") };
    const same = { ...callNative("sameCursor", TRUTH, [left, right], "no_effects"), inOrder: true } as Expr;
    return part.operator === "==" ? same : negated(same);
  }

  value(part: Expr): Expr {
    const vector = this.#cursors.vectorAt(part);
    if (vector) throw new Unfit(vector);
    switch (part.kind) {
      case "deref": {
        const pointer = this.reference(part.operand);
        return pointer === part.operand ? part : { ...pointee(pointer), type: part.type };
      }
      case "index": {
        const family = this.#cursors.vectorAt(part.base);
        if (family) return memberAt(this.#moved(this.cursor(part.base, family), "+", part.index), "value", part.type);
        break;
      }
      case "member": {
        const pointer = part.object.kind === "deref" ? part.object.operand : undefined;
        const isOfPair =
          pointer && part.type.kind === "integer" && this.#tree.instances.standInFor(recordOf(pointer.type));
        const entry =
          pointer && recordOf(pointer.type)?.class?.instance?.template === "pair" && this.#followedBy(pointer);
        if (entry && this.#familyOf(entry).mapped) return memberAt(entry, part.field.name, part.type);
        const pair = isOfPair ? this.#native(pointer) : undefined;
        if (pair) return memberAt(pair, part.field.name, part.type);
        break;
      }
      case "compare":
      case "arithmetic": {
        const family = this.#cursors.vectorAt(part.left) ?? this.#cursors.vectorAt(part.right);
        if (family) return this.#compared(part, family);
        break;
      }
      case "assign": {
        const isHeld =
          part.target.kind === "variable" &&
          part.target.variable.storage === "local" &&
          part.target.variable.declaredAs !== "value";
        const value = isHeld ? this.reference(part.value) : this.value(part.value);
        const target = this.value(part.target);
        return target === part.target && value === part.value
          ? part
          : this.#assignment({ ...part, target, value }, false);
      }
      case "comma":
        return this.#sequence(part, this.value(part.right));
      case "call":
        return this.#call(part);
      case "statements": {
        const body = this.#statement(part.body) as Block;
        return body === part.body ? part : { ...part, body };
      }
      default:
    }
    const [tested, discarded] = [testedIn(part), discardedIn(part)];
    return mapOperands(part, (operand) =>
      discarded.includes(operand)
        ? this.#effect(operand)
        : tested.includes(operand)
          ? this.#test(operand)
          : this.value(operand),
    );
  }

  #call(call: ExprOf<"call">): Expr {
    const callee = directCallee(call);
    const stepped = this.#tree.instances.steppedBy(callee?.member?.of);
    const name = callee?.member?.name;
    if (stepped && (name === "operator==" || name === "operator!=")) {
      const [left, right] = call.args.map((arg) => this.cursor(arg, stepped)) as [Expr, Expr];
      return {
        kind: "compare",
        operator: name === "operator==" ? "==" : "!=",
        left,
        right,
        type: INT,
        place: call.place,
      };
    }
    const followed = stepped?.mapped ? undefined : this.#followedBy(call);
    if (followed) return addressOf(memberAt(followed, "value", pointee(call).type));
    const own = this.#tree.instances.standInFor(recordOf(call.type)) ? undefined : this.#ofContainer(call, false);
    if (own) return own;
    return this.#tree.instances.standInFor(callee?.member?.of) || this.#tree.instances.standInFor(recordOf(call.type))
      ? call
      : this.#withArguments(call);
  }

  #withArguments(call: ExprOf<"call">): Expr {
    const { instances } = this.#tree;
    const { member } = directCallee(call) ?? {};
    const type = functionOf(call.callee.type);
    return mapOperands(call, (part) => {
      if (part.kind === "function" && part === call.callee)
        return type && instances.withCursors(type) !== type ? { ...part, type: instances.withCursors(type) } : part;
      const at = call.args.indexOf(part);
      const family = instances.passedCursor(type?.parameters[at]);
      if (family) return this.cursor(part, family);
      const refers =
        type?.parameters[at]?.cpp?.kind === "reference" ||
        (at === 0 && member !== undefined && member.role !== "static");
      return refers ? this.reference(part) : this.value(part);
    });
  }
}
