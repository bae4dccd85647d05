import { ascending, type Less } from "./order.ts";

/** An element of a list, and the iterator that leads to it. */
export class Link<T> {
  value: T;
  next: Link<T> = this;
  previous: Link<T> = this;

  constructor(value: T) {
    this.value = value;
  }
}

/** `std::list` */
export class LinkedList<T> {
  length = 0;
  /** It closes the ring, and has no value. */
  private readonly ring = new Link(undefined as T);

  *[Symbol.iterator](): Iterator<T> {
    for (let link = this.begin(); link !== this.ring; link = link.next) yield link.value;
  }

  begin(): Link<T> {
    return this.ring.next;
  }

  end(): Link<T> {
    return this.ring;
  }

  last(): Link<T> {
    return this.ring.previous;
  }

  insert(position: Link<T>, value: T): Link<T> {
    this.length++;
    return linkBefore(position, new Link(value));
  }

  /** Gives the element that followed. */
  erase(first: Link<T>, last: Link<T> = first.next): Link<T> {
    for (let link = first; link !== last; link = link.next) this.length--;
    first.previous.next = last;
    last.previous = first.previous;
    return last;
  }

  push(value: T): void {
    this.insert(this.ring, value);
  }

  unshift(value: T): void {
    this.insert(this.begin(), value);
  }

  pop(): void {
    this.erase(this.last());
  }

  shift(): void {
    this.erase(this.begin());
  }

  clear(): void {
    this.erase(this.begin(), this.ring);
  }

  /** Of numbers or strings. */
  remove(value: T): void {
    for (let link = this.begin(); link !== this.ring; link = link.next) if (link.value === value) this.erase(link);
  }

  reverse(): void {
    this.#relink(this.#links().reverse());
  }

  /** Of numbers or strings. */
  sort(less: Less<T> = ascending): void {
    this.#relink(this.#links().sort((a, b) => (less(a.value, b.value) ? -1 : Number(less(b.value, a.value)))));
  }

  copy(copyElement?: (value: T) => T): LinkedList<T> {
    const copy = new LinkedList<T>();
    for (const value of this) copy.push(copyElement ? copyElement(value) : value);
    return copy;
  }

  /** Takes the elements of a list that is not used again, in place of its own. */
  adopt(other: LinkedList<T>): void {
    this.#relink(other.#links());
    this.length = other.length;
  }

  #links(): Link<T>[] {
    const links: Link<T>[] = [];
    for (let link = this.begin(); link !== this.ring; link = link.next) links.push(link);
    return links;
  }

  #relink(links: readonly Link<T>[]): void {
    this.ring.next = this.ring.previous = this.ring;
    for (const link of links) linkBefore(this.ring, link);
  }
}

function linkBefore<T>(position: Link<T>, link: Link<T>): Link<T> {
  link.next = position;
  link.previous = position.previous;
  return (position.previous = position.previous.next = link);
}
