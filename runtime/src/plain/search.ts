/** `bsearch`, which gives null if it finds nothing. */
export type Search = <Key, T>(key: Key, array: T[], count: number, compare: (key: Key, element: T) => number) => T;

let compiled = 0;

/** A copy for each struct, into which V8 can inline that struct's comparison. Equal texts would share their code. */
export const compileSearch = (): Search =>
  new Function(`return function search${++compiled}(key, array, count, compare) {
    for (let low = 0, high = count; low < high;) {
      const middle = (low + high) >>> 1, element = array[middle], order = compare(key, element);
      if (order === 0) return element;
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    return null;
  }`)() as Search;
