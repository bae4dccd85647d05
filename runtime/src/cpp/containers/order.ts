/** Whether the first comes before the second. A C++ `bool` may be a number. */
export type Less<T> = (a: T, b: T) => boolean | number;

/** For numbers and strings. */
export const ascending = <T>(a: T, b: T): boolean => a < b;

export interface Pair<First, Second> {
  first: First;
  second: Second;
}
