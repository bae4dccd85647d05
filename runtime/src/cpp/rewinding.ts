import { structPrototypes } from "../plain/overflow.ts";
import { Cursor } from "./containers/arrays.ts";
import { Link, LinkedList } from "./containers/linked-list.ts";
import { SortedMap, SortedSet } from "./containers/sorted.ts";
import { Entry } from "./containers/tree.ts";

/** Lets a loop that runs ahead rewind the objects of these classes, whose fields are all their state, and the containers. */
export function rewindableClasses(...classes: readonly { readonly prototype: object }[]): void {
  for (const { prototype } of [...classes, Cursor, Link, LinkedList, Entry, SortedMap, SortedSet])
    structPrototypes.add(prototype);
}
