export * from "./arrays.ts";
export * from "./held.ts";
export * from "./linked-list.ts";
export type { Pair } from "./order.ts";
export * from "./sorted.ts";
export type { Entry } from "./tree.ts";
