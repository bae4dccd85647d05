import { allocate, type Block, NOWHERE } from "../memory/block.ts";
import type { LayoutOptions } from "../memory/layout.ts";
import { voidPtr } from "../memory/pointer-type.ts";
import { NULL, Pointer, UNSIZED } from "../memory/pointer.ts";
import type { ViewClass } from "../memory/struct-view.ts";
import { type Members, Struct, type StructOptions, StructType } from "../memory/struct.ts";
import { Shape } from "../plain/shape.ts";

/** The member in which a polymorphic object keeps a pointer to itself. The class of that pointer is its dynamic type. */
const DYNAMIC_TYPE = "class$";

interface Class<T> {
  new (...args: never[]): T;
  readonly prototype: T;
}

/** The base of every migrated class. Its members lie in bytes, as a struct's do. */
export class CppObject extends Struct {
  /** Storage that is all zeros. A C++ constructor may wait for the database, so it is a method: `init`. */
  constructor() {
    const block = allocate((new.target as unknown as { layout: ClassType<CppObject> }).layout.size);
    super(block, block.start);
  }
}

export class ClassType<T extends CppObject> extends StructType<T> {
  readonly declared: Members;
  readonly prototype: T;
  readonly #Plain: ViewClass<T>;
  /** Where the dynamic type lies; undefined if the class has no virtual function. */
  readonly #typeAt: number | undefined;

  constructor(prototype: T, declared: Members, options: StructOptions & LayoutOptions) {
    super(Object.keys(declared).length > 0 ? declared : { empty$: EMPTY }, options);
    this.declared = declared;
    this.prototype = prototype;
    this.#typeAt = this.members.get(DYNAMIC_TYPE)?.offset;
    const asStruct = Object.getPrototypeOf(super.pointerAt(NOWHERE, 0, UNSIZED)) as object;
    const { constructor: _, ...accessors } = Object.getOwnPropertyDescriptors(asStruct);
    const viewAt = this.pointerAt.bind(this);
    function $get(this: T, index: number): T {
      return this.$type.pointerAt(this.$block, this.$at + index * this.$type.size, UNSIZED) as T;
    }
    Object.defineProperties(prototype, { ...accessors, $get: { value: $get } });
    this.#Plain = viewsOf(prototype);
    // A struct that has a member of this class makes its views with `new`.
    function Dynamic(block: Block, at: number, length: number): T {
      return viewAt(block, at, length);
    }
    Object.defineProperty(this, "View", { value: this.#typeAt === undefined ? this.#Plain : Dynamic });
  }

  /** All pointers to a polymorphic object are one JavaScript object, so its methods are those of its dynamic type. */
  override pointerAt(block: Block, at: number, length: number): T {
    const own = this.#typeAt === undefined ? undefined : block.stored?.[block.slotAt(at + this.#typeAt)];
    if (!(own instanceof CppObject) || !this.#isKinOf(own)) return new this.#Plain(block, at, length);
    const isItself = own.$block === block && own.$at === at;
    if (isItself && (length < 0 || own.$length === length)) return own as T;
    // Its bytes were copied here, or it is wanted as an array.
    const view = Object.setPrototypeOf(new this.#Plain(block, at, length), Object.getPrototypeOf(own)) as T;
    if (!isItself) this.remember(view);
    return view;
  }

  #isKinOf(object: CppObject): boolean {
    const other = (object.$type as ClassType<CppObject>).prototype;
    return other === this.prototype || inherits(other, this.prototype) || inherits(this.prototype, other);
  }

  remember(object: T): void {
    if (this.#typeAt !== undefined) voidPtr.write(object.$block, object.$at + this.#typeAt, object);
  }

  blank(block: Block, at: number): T {
    return new this.#Plain(block, at, UNSIZED);
  }
}

const inherits = (object: object, prototype: object): boolean => Object.prototype.isPrototypeOf.call(prototype, object);

/** An object with no members still takes a byte. */
const EMPTY = { kind: "char", size: 1, align: 1, read: () => 0, write() {}, pointerAt: () => NULL } as const;

/** Compiled from text for each class, as a struct's views are, so that each has its own type feedback. */
function viewsOf<T>(prototype: T): ViewClass<T> {
  const View = new Function("block", "at", "length", "this.$block = block; this.$at = at; this.$length = length;");
  View.prototype = prototype;
  return View as ViewClass<T>;
}

/** Lays out a class: the members of its base, and then its own. */
export function layOut<T extends CppObject>(
  owner: Class<T>,
  members: Members,
  options: StructOptions & LayoutOptions = {},
): ClassType<T> {
  const base = (Object.getPrototypeOf(owner) as { layout?: ClassType<CppObject> }).layout;
  return new ClassType(owner.prototype, { ...base?.declared, ...members }, options);
}

const shapes = new WeakMap<object, Shape<object>>();

/** What makes arrays of a class with plain fields, and copies or clears its objects as `memcpy` and `memset` do. */
export function shapeOf<T extends object>(Plain: new () => T): Shape<T> {
  if (!shapes.has(Plain)) shapes.set(Plain, new Shape<object>(() => new Plain()));
  return shapes.get(Plain) as unknown as Shape<T>;
}

/** While a constructor or destructor runs, the object is of that class, whatever is derived from it. */
export function becomes<T extends object>({ prototype }: Class<T>, object: T): T {
  if (!(object instanceof CppObject)) return Object.setPrototypeOf(object, prototype as object) as T;
  if (Object.getPrototypeOf(object) !== prototype) {
    // It may start an array, whose elements keep their size.
    Object.defineProperty(object, "$type", { value: object.$type, configurable: true });
    Object.setPrototypeOf(object, prototype);
  }
  (object.$type as unknown as ClassType<CppObject>).remember(object);
  return object;
}

/** Sets storage to zeros, for `new (address) T`. */
export function cleared(address: Pointer, size: number): Pointer {
  const { $block: block, $at: at } = address;
  block.check(at, size);
  block.bytes.fill(0, at, at + size);
  block.stored?.fill(undefined, block.slotAt(at + 7), block.slotAt(at + size));
  return address;
}

export function renew<T extends CppObject>({ prototype }: Class<T>, address: Pointer): T {
  const type = prototype.$type as unknown as ClassType<T>;
  cleared(address, type.size);
  // A pointer to a base that led here must reach the new object's virtual functions.
  if (address instanceof CppObject && inherits(prototype, Object.getPrototypeOf(address) as object)) {
    Reflect.deleteProperty(address, "$type");
    return Object.setPrototypeOf(address, prototype) as T;
  }
  return type.blank(address.$block, address.$at);
}

export const dynamicCast = <T extends object>(target: Class<T>, object: object | null): T =>
  object instanceof target ? object : NULL;

/** Storage for `new[]`, of exactly the size from which `delete[]` tells the count. */
export function newElements(count: number, size: number): Pointer {
  const block = allocate(count * size);
  return new Pointer(block, block.start);
}

/** The number of objects that `new[]` made. */
export const elementCount = ({ $block: block, $at: at }: Pointer, size: number): number =>
  Math.floor((block.end - at) / size);

type Unbound<T, Method> = Method extends (...args: infer Args) => infer Result
  ? (object: T, ...args: Args) => Result
  : never;

const unbound = new Map<PropertyKey, (object: never, ...args: never[]) => unknown>();

/** A pointer to a method. It calls by name, so that of a virtual function leads to the object's own. */
export function methodOf<T, Name extends keyof T>(_owner: Class<T>, name: Name): Unbound<T, T[Name]> {
  if (!unbound.has(name))
    unbound.set(name, (object: Record<Name, (...args: never[]) => unknown>, ...args) => object[name](...args));
  return unbound.get(name) as Unbound<T, T[Name]>;
}
