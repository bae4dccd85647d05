import { Fault } from "../../fault.ts";
import type { Less } from "./order.ts";

const SHORT_RUN = 16;

/** libstdc++'s introsort, on whose steps the order of equal elements depends. */
export class Sorter<T> {
  readonly #items: T[];
  readonly #less: Less<T>;

  constructor(items: T[], less: Less<T>) {
    this.#items = items;
    this.#less = less;
  }

  sort(first: number, last: number): void {
    if (first === last) return;
    this.#sortRoughly(first, last, 2 * (31 - Math.clz32(last - first)));
    const items = this.#items;
    for (let next = first + 1; next < last; next++) {
      const value = items[next]!;
      let at = next;
      const isLeast = next < first + SHORT_RUN && this.#less(value, items[first]!);
      for (; isLeast ? at > first : this.#less(value, this.#at(at - 1)); at--) items[at] = items[at - 1]!;
      items[at] = value;
    }
  }

  /** The scans have no bound, so an order such as `<=` can lead them out of the array. */
  #at(index: number): T {
    if (index < 0 || index >= this.#items.length)
      throw new Fault("std::sort is given a comparison that is no strict order");
    return this.#items[index]!;
  }

  #isLess(a: number, b: number): boolean | number {
    return this.#less(this.#at(a), this.#at(b));
  }

  #swap(a: number, b: number): void {
    const items = this.#items;
    [items[a], items[b]] = [items[b]!, items[a]!];
  }

  #median(a: number, b: number, c: number): number {
    if (this.#isLess(a, b)) return this.#isLess(b, c) ? b : this.#isLess(a, c) ? c : a;
    return this.#isLess(a, c) ? a : this.#isLess(b, c) ? c : b;
  }

  /** Quicksort down to short runs, and heapsort where that goes too deep. */
  #sortRoughly(first: number, last: number, depth: number): void {
    while (last - first > SHORT_RUN) {
      if (depth-- === 0) return this.#heapSort(first, last - first);
      this.#swap(first, this.#median(first + 1, first + ((last - first) >> 1), last - 1));
      let low = first + 1;
      for (let high = last; ; low++) {
        while (this.#isLess(low, first)) low++;
        for (high--; this.#isLess(first, high);) high--;
        if (low >= high) break;
        this.#swap(low, high);
      }
      this.#sortRoughly(low, last, depth);
      last = low;
    }
  }

  #heapSort(first: number, length: number): void {
    const items = this.#items;
    for (let parent = (length - 2) >> 1; parent >= 0; parent--)
      this.#fillHeap(first, parent, length, items[first + parent]!);
    while (--length > 0) {
      const value = items[first + length]!;
      items[first + length] = items[first]!;
      this.#fillHeap(first, 0, length, value);
    }
  }

  /** Sinks the hole to a leaf, and lets the value rise from there. */
  #fillHeap(first: number, top: number, length: number, value: T): void {
    const items = this.#items;
    let hole = top;
    const fillFrom = (other: number): void => {
      items[first + hole] = items[first + other]!;
      hole = other;
    };
    while (hole < (length - 1) >> 1) {
      const right = 2 * hole + 2;
      fillFrom(this.#isLess(first + right, first + right - 1) ? right - 1 : right);
    }
    if (length % 2 === 0 && hole === (length - 2) >> 1) fillFrom(2 * hole + 1);
    while (hole > top && this.#less(items[first + ((hole - 1) >> 1)]!, value)) fillFrom((hole - 1) >> 1);
    items[first + hole] = value;
  }
}
