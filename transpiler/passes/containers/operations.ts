import { zeroAt } from "../../ir/build.ts";
import { addressOf, called, castTo, functionAt, isFixed, pointee, sequence } from "../../ir/compose.ts";
import { isCreation, isStdString } from "../../ir/cpp.ts";
import { integerLiteral } from "../../ir/literals.ts";
import type { CFunction, Expr, ExprOf } from "../../ir/tree.ts";
import { COUNT, decayed, INT, isArithmetic, isCharacter, SIZE, TRUTH, VOID } from "../../ir/type-facts.ts";
import type { CType } from "../../ir/types.ts";
import { directCallee, hasEffects } from "../../ir/walk.ts";
import { type Elements, isFresh, stringOf } from "./elements.ts";
import { type Family, hasPlainOrder, type Instance, isObject, passedAs, Unfit } from "./instances.ts";
import { type Argument, callNative, memberAt, recordOf } from "./natives.ts";

/** What an operation needs of the function that it stands in. */
export interface Surroundings {
  readonly elements: Elements;
  value(part: Expr): Expr;
  reference(pointer: Expr): Expr;
  /** The iterator that an expression is or leads to. */
  cursor(part: Expr, family: Family): Expr;
  /** A variable that `first` sets to the value. */
  held(value: Expr, name: string, first: Expr[]): Expr;
  same(a: CType, b: CType): boolean;
  /** The function of the library that `at` checks its index with. */
  checkOf(at: CFunction): CFunction | undefined;
}

const lastOf = (length: Expr): Expr => ({
  kind: "arithmetic",
  operator: "-",
  left: castTo(length, COUNT),
  right: integerLiteral(1, length.place),
  type: COUNT,
  place: length.place,
});

export function contentsOf(self: Expr, { contents }: Instance): Expr {
  return { kind: "member", object: pointee(self), field: contents, type: contents.type, place: self.place };
}

/** One call of a container's method, as calls of the runtime. An element of a vector is given as the iterator to it. */
export class Operation {
  readonly #around: Surroundings;
  readonly #instance: Instance;
  readonly #family: Family;
  readonly #call: ExprOf<"call">;
  readonly #method: CFunction;
  readonly #args: readonly Expr[];
  readonly #self: Expr;
  readonly #first: Expr[] = [];

  constructor(around: Surroundings, instance: Instance, call: ExprOf<"call">, method: CFunction) {
    this.#around = around;
    this.#instance = instance;
    this.#family = instance.family;
    this.#call = call;
    this.#method = method;
    this.#args = call.args.slice(1);
    this.#self = around.reference(call.args[0] ?? this.#unfit());
  }

  written(isDiscarded: boolean): Expr {
    const { name = "", constructs } = this.#method.member ?? {};
    const { kind } = this.#family;
    const own = constructs
      ? this.#constructed(isDiscarded)
      : (this.#common(name, isDiscarded) ??
        (kind === "vector" ? this.#ofVector(name) : kind === "list" ? this.#ofList(name) : this.#ofTree(name)));
    return sequence([...this.#first, own ?? this.#unfit()]);
  }

  #unfit(): never {
    throw new Unfit(this.#family);
  }

  get #items(): Expr {
    return contentsOf(this.#self, this.#instance);
  }

  /** For what names the container twice. */
  get #steadyItems(): Expr {
    if (hasEffects(this.#self)) this.#unfit();
    return contentsOf(this.#around.reference(this.#call.args[0]!), this.#instance);
  }

  /** Shows analysis that a look-up calls the comparison. */
  get #orderedItems(): Expr {
    const less = this.#around.elements.orderOf(this.#instance);
    const items = this.#items;
    return less ? callNative("ordered$", items.type, [items, functionAt(less, items.place)]) : items;
  }

  /** The container goes first, as the object of a method does, unless two other arguments are left to order. */
  #native(
    name: string,
    result: CType,
    args: readonly [Argument, ...Argument[]],
    attribute?: "no_effects" | "rearranges",
  ): Expr {
    const call = callNative(name, result, args, attribute) as ExprOf<"call">;
    const isFirst = this.#call.inOrder === true || !hasEffects(this.#self);
    const others = call.args.slice(1).filter((arg) => !isFixed(arg));
    if (isFirst && (others.length <= 1 || !others.some(hasEffects))) return { ...call, inOrder: true };
    return this.#call.inOrder ? this.#unfit() : call;
  }

  /** `signature` has a letter for each parameter: an iterator, a count, a value, or another container. */
  #takes(signature: string): boolean {
    const letterOf = (type: CType): string => {
      if (type.kind === "integer") return "n";
      if (type.cpp?.kind !== "reference") return "i";
      return type.kind === "pointer" && this.#around.same(type.target, pointee(this.#self).type) ? "c" : "v";
    };
    return this.#method.type.parameters.slice(1).map(letterOf).join("") === signature;
  }

  #number(at: number): Argument {
    return [this.#around.value(this.#args[at]!), COUNT];
  }

  #cursor(at: number): Expr {
    return this.#around.cursor(this.#args[at]!, this.#family);
  }

  #given(value: Expr, type: CType): Argument {
    const [from, to] = [value.kind === "cast" ? decayed(value.operand.type) : undefined, type];
    // The library takes any kind of `char` as it comes.
    if (from?.kind === "pointer" && to.kind === "pointer" && isCharacter(from.target) && !this.#around.same(from, to))
      this.#unfit();
    return [isObject(type) ? this.#around.reference(value) : this.#around.value(value), passedAs(type)];
  }

  #key(at: number): Argument {
    const { element } = this.#family;
    return this.#given(this.#around.elements.valueAt(this.#args[at]!, element), element);
  }

  #own(pointer: Expr, type = this.#family.element): Argument {
    return this.#given(this.#around.elements.ownAt(pointer, type, this.#family), type);
  }

  #copier(type: CType | undefined): Expr[] {
    return this.#around.elements.copier(type, this.#family, this.#call.place);
  }

  #common(name: string, isDiscarded: boolean): Expr | undefined {
    const { kind } = this.#family;
    const size = (): Expr =>
      callNative(kind === "map" || kind === "set" ? ".size$" : ".length", SIZE, [this.#items], "no_effects");
    switch (name) {
      case "size":
        return size();
      case "empty":
        return {
          kind: "compare",
          operator: "==",
          left: size(),
          right: zeroAt(this.#call.place),
          type: INT,
          place: this.#call.place,
        };
      case "~":
        return castTo(this.#self, VOID);
      case "clear":
        return callNative(kind === "vector" ? "clear$" : ".clear", VOID, [this.#items]);
      case "begin":
      case "end":
        return callNative(
          kind === "vector" ? `${name}Of` : `.${name}`,
          this.#family.cursor,
          [this.#items],
          "no_effects",
        );
      case "operator=":
        return isDiscarded ? this.#replaced(this.#copyOf(this.#args[0]!)) : undefined;
      default:
        return undefined;
    }
  }

  #copyOf(other: Expr): Expr {
    const { kind, element, mapped } = this.#family;
    const items = contentsOf(this.#around.reference(other), this.#instance);
    const [copyKey] = this.#copier(element);
    if (kind === "vector")
      return callNative(copyKey ? ".map" : ".slice", items.type, [items, ...(copyKey ? [copyKey] : [])]);
    const copyValue = this.#copier(mapped);
    const name = mapped && copyKey && copyValue.length === 0 ? "copyKeys$" : ".copy";
    return callNative(name, items.type, [items, ...copyValue, ...(copyKey ? [copyKey] : [])]);
  }

  #replaced(fresh: Expr): Expr {
    return this.#native(
      this.#family.kind === "vector" ? "replaceElements" : ".adopt",
      VOID,
      [this.#items, fresh],
      "rearranges",
    );
  }

  #repeated(): Expr {
    const { element } = this.#family;
    return callNative("repeated", this.#instance.contents.type, [
      this.#number(0),
      this.#key(1),
      ...this.#copier(element),
    ]);
  }

  #constructed(isDiscarded: boolean): Expr | undefined {
    if (this.#takes("")) return this.#self;
    const isFilled = this.#family.kind === "vector" && this.#takes("nv");
    const fresh = this.#takes("c") ? this.#copyOf(this.#args[0]!) : isFilled ? this.#repeated() : undefined;
    if (!fresh) return undefined;
    if (isCreation(this.#self)) return callNative("withItems$", this.#self.type, [this.#self, fresh]);
    if (isDiscarded) return this.#replaced(fresh);
    return hasEffects(this.#self)
      ? undefined
      : sequence([this.#replaced(fresh), this.#around.reference(this.#call.args[0]!)]);
  }

  #element(index: Argument, items = this.#items): Expr {
    return this.#native("cursorAt", this.#family.cursor, [items, index], "no_effects");
  }

  #ofVector(name: string): Expr | undefined {
    const { cursor, element } = this.#family;
    const { place } = this.#call;
    const length = (): Expr => callNative(".length", SIZE, [this.#steadyItems], "no_effects");
    switch (name) {
      case "operator[]":
        return this.#element(this.#number(0));
      case "at": {
        const check = this.#around.checkOf(this.#method);
        const index = this.#around.value(this.#args[0]!);
        return check && !hasEffects(index)
          ? this.#element([called(check, [index, length()], place), COUNT])
          : undefined;
      }
      case "front":
        return this.#element(zeroAt(place));
      case "back":
        return this.#element(lastOf(length()));
      case "push_back":
        return this.#native(".push", VOID, [this.#items, this.#own(this.#args[0]!)]);
      case "pop_back":
        return callNative(".pop", VOID, [this.#items]);
      case "reserve":
        return castTo(sequence([this.#self, this.#around.value(this.#args[0]!)]), VOID);
      case "resize": {
        const [, value] = this.#args as [Expr, Expr];
        const filler = this.#given(
          element.kind === "record" && !element.record.class ? addressOf(value) : value,
          element,
        );
        return this.#native("resizeArray", VOID, [this.#items, this.#number(0), filler, ...this.#copier(element)]);
      }
      case "assign":
        return this.#takes("nv") ? this.#replaced(this.#repeated()) : undefined;
      case "insert":
        if (hasEffects(this.#self) || !this.#takes("iv")) return undefined;
        return callNative("insertAt", cursor, [this.#cursor(0), this.#own(this.#args[1]!)], "rearranges");
      case "erase":
        if (hasEffects(this.#self)) return undefined;
        return callNative(
          "eraseAt",
          cursor,
          [this.#cursor(0), ...(this.#takes("ii") ? [this.#cursor(1)] : [])],
          "rearranges",
        );
      default:
        return undefined;
    }
  }

  /** A reference to a member of the entry that an iterator leads to. */
  #inside(cursor: Expr, name: string): Expr {
    return addressOf(memberAt(cursor, name, pointee(this.#call).type));
  }

  #erased(result: CType): Expr {
    return this.#native(".erase", result, [this.#items, ...this.#args.map((_, at) => this.#cursor(at))]);
  }

  #ofList(name: string): Expr | undefined {
    const { cursor, element } = this.#family;
    switch (name) {
      case "front":
      case "back":
        return this.#inside(
          callNative(name === "front" ? ".begin" : ".last", cursor, [this.#items], "no_effects"),
          "value",
        );
      case "push_back":
      case "push_front":
        return this.#native(name === "push_back" ? ".push" : ".unshift", VOID, [
          this.#items,
          this.#own(this.#args[0]!),
        ]);
      case "pop_back":
      case "pop_front":
        return callNative(name === "pop_back" ? ".pop" : ".shift", VOID, [this.#items]);
      case "insert":
        return this.#takes("iv")
          ? this.#native(".insert", cursor, [this.#items, this.#cursor(0), this.#own(this.#args[1]!)])
          : undefined;
      case "erase":
        return this.#erased(cursor);
      case "remove":
        return hasPlainOrder(element) ? this.#native(".remove", VOID, [this.#items, this.#key(0)]) : undefined;
      case "reverse":
        return callNative(".reverse", VOID, [this.#items]);
      case "sort":
        // Not a number is in no order, so its place depends on the steps.
        return this.#takes("") && hasPlainOrder(element) && element.kind !== "float"
          ? callNative(".sort", VOID, [this.#items])
          : undefined;
      default:
        return undefined;
    }
  }

  #ofTree(name: string): Expr | undefined {
    const { cursor, range, inserted, element, mapped } = this.#family;
    const { isUnique } = this.#instance;
    const lookUp = (method: string, result: CType): Expr =>
      this.#native(method, result, [this.#orderedItems, this.#key(0)]);
    switch (name) {
      case "find":
        return lookUp(".find", cursor);
      case "lower_bound":
        return lookUp(".lowerBound", cursor);
      case "upper_bound":
        return lookUp(".upperBound", cursor);
      case "equal_range":
        return lookUp(".equalRange", range);
      case "count":
        return isUnique ? lookUp(".has", TRUTH) : lookUp(".count", SIZE);
      case "erase":
        return this.#takes("v") ? lookUp(".delete", SIZE) : this.#erased(VOID);
      case "insert": {
        if (!this.#takes("v")) return undefined;
        const parts = mapped ? this.#partsOf(this.#args[0]!, [element, mapped]) : [this.#own(this.#args[0]!)];
        return this.#native(isUnique ? ".insert" : ".add", isUnique ? inserted : cursor, [
          this.#orderedItems,
          ...parts,
        ]);
      }
      case "operator[]": {
        const type = mapped ?? this.#unfit();
        const blank = this.#around.elements.blank(type, this.#family, this.#call.place);
        const args = [
          this.#orderedItems,
          this.#own(this.#args[0]!),
          isObject(type) ? blank : ([blank, type] as const),
        ] as const;
        return this.#inside(this.#native(isObject(type) ? ".entryOrNew" : ".entry", cursor, args), "second");
      }
      default:
        return undefined;
    }
  }

  /** The key and the value of a pair. One that is only made to be inserted is not made. */
  #partsOf(pair: Expr, types: readonly [CType, CType]): Argument[] {
    const parts = this.#madeOf(pair, types);
    if (parts) return parts;
    const isPair =
      recordOf(pair.type)
        ?.fields?.map(({ name }) => name)
        .join() === "first,second";
    if (!isPair || (hasEffects(pair) && hasEffects(this.#self))) this.#unfit();
    const held = this.#around.held(this.#around.reference(pair), "pair", this.#first);
    return ["first", "second"].map((name, at) => this.#own(addressOf(memberAt({ ...held }, name)), types[at]));
  }

  #madeOf(pair: Expr, types: readonly [CType, CType]): Argument[] | undefined {
    const maker = pair.kind === "call" ? directCallee(pair) : undefined;
    if (pair.kind !== "call" || !maker?.place.file.bundled) return undefined;
    if (maker.member?.constructs && isCreation(pair.args[0])) {
      const [, first, second] = pair.args;
      if (!first || !second) return first && this.#madeOf(first, types);
      // It reads both only once both are computed.
      if ((!isFresh(first) && hasEffects(second)) || (!isFresh(second) && hasEffects(first))) return undefined;
      const isAlike = [first, second].every((part, at) => this.#around.same(pointee(part).type, types[at]!));
      return isAlike ? [this.#own(first, types[0]), this.#own(second, types[1])] : undefined;
    }
    const own = maker.name.startsWith("std::make_pair<")
      ? recordOf(maker.type.result)?.class?.instance?.args
      : undefined;
    const values = pair.args.map((arg, at) => own && this.#converted(arg, own[at]!, types[at]!));
    return values.every((value) => value !== undefined)
      ? values.map((value, at) => this.#given(value, types[at]!))
      : undefined;
  }

  /** An argument of `make_pair`, which is a copy already. */
  #converted(value: Expr, from: CType, to: CType): Expr | undefined {
    if (this.#around.same(from, to))
      return to.kind === "record" && !to.record.class
        ? this.#around.elements.ownAt(addressOf(value), to, this.#family)
        : value;
    if (isArithmetic(from) && isArithmetic(to)) return value;
    return isStdString(to) && from.kind === "pointer" && isCharacter(from.target) && isFixed(value)
      ? stringOf(value, to)
      : undefined;
  }
}
