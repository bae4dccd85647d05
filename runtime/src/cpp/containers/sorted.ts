import { ascending, type Less, type Pair } from "./order.ts";
import { attach, detach, Entry, setRoot } from "./tree.ts";

type Copy<T> = ((value: T) => T) | undefined;

/** What maps and sets share. It compares keys when and as libstdc++ does. */
abstract class Sorted<Key, Value> {
  size = 0;
  protected readonly less: Less<Key>;
  protected readonly head = new Entry(undefined as Key, undefined as Value);

  constructor(less: Less<Key> = ascending) {
    this.less = less;
    this.head.isHead = true;
    this.clear();
  }

  begin(): Entry<Key, Value> {
    return this.head.left!;
  }

  end(): Entry<Key, Value> {
    return this.head;
  }

  lowerBound(key: Key): Entry<Key, Value> {
    return this.#lowerIn(this.head.parent, this.head, key);
  }

  upperBound(key: Key): Entry<Key, Value> {
    return this.#upperIn(this.head.parent, this.head, key);
  }

  find(key: Key): Entry<Key, Value> {
    const found = this.lowerBound(key);
    return found === this.head || this.less(key, found.first) ? this.head : found;
  }

  has(key: Key): boolean {
    return this.find(key) !== this.head;
  }

  equalRange(key: Key): Pair<Entry<Key, Value>, Entry<Key, Value>> {
    let bound = this.head;
    for (let node = bound.parent; node;) {
      if (this.less(node.first, key)) node = node.right;
      else if (this.less(key, node.first)) node = (bound = node).left;
      else return { first: this.#lowerIn(node.left, node, key), second: this.#upperIn(node.right, bound, key) };
    }
    return { first: bound, second: bound };
  }

  /** For a multimap or multiset. */
  count(key: Key): number {
    const { first, second } = this.equalRange(key);
    let count = 0;
    for (let entry = first; entry !== second; entry = entry.next) count++;
    return count;
  }

  erase(first: Entry<Key, Value>, last: Entry<Key, Value> = first.next): void {
    while (first !== last) {
      const { next } = first;
      detach(this.head, first);
      this.size--;
      first = next;
    }
  }

  /** Gives the number of entries that had the key. */
  delete(key: Key): number {
    const { size } = this;
    const { first, second } = this.equalRange(key);
    this.erase(first, second);
    return size - this.size;
  }

  clear(): void {
    setRoot(this.head, null);
    this.size = 0;
  }

  /** Takes the entries of one that is not used again, in place of its own. */
  adopt(other: Sorted<Key, Value>): void {
    setRoot(this.head, other.head.parent);
    this.size = other.size;
  }

  protected copyInto<Copied extends Sorted<Key, Value>>(
    target: Copied,
    copyKey: Copy<Key>,
    copyValue: Copy<Value>,
  ): Copied {
    const copy = (source: Entry<Key, Value> | null, parent: Entry<Key, Value> | null): Entry<Key, Value> | null => {
      if (!source) return null;
      const { first, second } = source;
      const node = new Entry(copyKey ? copyKey(first) : first, copyValue ? copyValue(second) : second);
      node.parent = parent;
      node.isRed = source.isRed;
      node.right = copy(source.right, node);
      node.left = copy(source.left, node);
      return node;
    };
    setRoot(target.head, copy(this.head.parent, null));
    target.size = this.size;
    return target;
  }

  protected insertOnce(key: Key, value: Value): Pair<Entry<Key, Value>, boolean> {
    const { parent, goesLeft } = this.#leafFor(key);
    if (!goesLeft || parent !== this.head.left) {
      const before = goesLeft ? parent.previous : parent;
      if (!this.less(before.first, key)) return { first: before, second: false };
    }
    return { first: this.#attach(parent, false, key, value), second: true };
  }

  protected insertAgain(key: Key, value: Value): Entry<Key, Value> {
    return this.#attach(this.#leafFor(key).parent, false, key, value);
  }

  /** Inserts a key that is expected just before an entry. */
  protected insertNear(hint: Entry<Key, Value>, key: Key, value: Value): Entry<Key, Value> {
    const { head, less } = this;
    if (hint === head) {
      if (this.size > 0 && less(head.right!.first, key)) return this.#attach(head.right!, false, key, value);
    } else if (less(key, hint.first)) {
      if (hint === head.left) return this.#attach(hint, true, key, value);
      const before = hint.previous;
      if (less(before.first, key))
        return before.right ? this.#attach(hint, true, key, value) : this.#attach(before, false, key, value);
    }
    return this.insertOnce(key, value).first;
  }

  #leafFor(key: Key): { parent: Entry<Key, Value>; goesLeft: boolean } {
    let parent = this.head;
    let goesLeft = true;
    for (let node = parent.parent; node; node = goesLeft ? node.left : node.right) {
      parent = node;
      goesLeft = Boolean(this.less(key, node.first));
    }
    return { parent, goesLeft };
  }

  #attach(parent: Entry<Key, Value>, mustBeLeft: boolean, key: Key, value: Value): Entry<Key, Value> {
    const entry = new Entry(key, value);
    attach(
      this.head,
      parent,
      mustBeLeft || parent === this.head || this.less(key, parent.first) ? "left" : "right",
      entry,
    );
    this.size++;
    return entry;
  }

  #lowerIn(node: Entry<Key, Value> | null, bound: Entry<Key, Value>, key: Key): Entry<Key, Value> {
    while (node) node = this.less(node.first, key) ? node.right : (bound = node).left;
    return bound;
  }

  #upperIn(node: Entry<Key, Value> | null, bound: Entry<Key, Value>, key: Key): Entry<Key, Value> {
    while (node) node = this.less(key, node.first) ? (bound = node).left : node.right;
    return bound;
  }
}

/** `std::map` and `std::multimap`: entries in the order of their keys. */
export class SortedMap<Key, Value> extends Sorted<Key, Value> {
  *[Symbol.iterator](): Iterator<Entry<Key, Value>> {
    for (let entry = this.begin(); entry !== this.head; entry = entry.next) yield entry;
  }

  /** A key that is there keeps its value. Gives its entry, and whether that is new. */
  insert(key: Key, value: Value): Pair<Entry<Key, Value>, boolean> {
    return this.insertOnce(key, value);
  }

  /** The `insert` of a multimap. */
  add(key: Key, value: Value): Entry<Key, Value> {
    return this.insertAgain(key, value);
  }

  /** `map[key]`: a key that is missing is added, with the value `blank`. */
  entry(key: Key, blank: Value): Entry<Key, Value> {
    const at = this.lowerBound(key);
    return at === this.head || this.less(key, at.first) ? this.insertNear(at, key, blank) : at;
  }

  /** The same, for values that are objects. */
  entryOrNew(key: Key, make: () => Value): Entry<Key, Value> {
    const at = this.lowerBound(key);
    return at === this.head || this.less(key, at.first) ? this.insertNear(at, key, make()) : at;
  }

  set(key: Key, value: Value): Value {
    return (this.entry(key, value).second = value);
  }

  copy(copyValue?: Copy<Value>, copyKey?: Copy<Key>): SortedMap<Key, Value> {
    return this.copyInto(new SortedMap<Key, Value>(this.less), copyKey, copyValue);
  }
}

/** `std::set` and `std::multiset` */
export class SortedSet<Key> extends Sorted<Key, undefined> {
  *[Symbol.iterator](): Iterator<Key> {
    for (let entry = this.begin(); entry !== this.head; entry = entry.next) yield entry.first;
  }

  /** Gives the key's entry, and whether that is new. */
  insert(key: Key): Pair<Entry<Key>, boolean> {
    return this.insertOnce(key, undefined);
  }

  /** The `insert` of a multiset. */
  add(key: Key): Entry<Key> {
    return this.insertAgain(key, undefined);
  }

  copy(copyKey?: Copy<Key>): SortedSet<Key> {
    return this.copyInto(new SortedSet(this.less), copyKey, undefined);
  }
}
