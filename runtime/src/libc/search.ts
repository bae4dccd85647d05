import type { ValueOf } from "../memory/c-type.ts";
import { cast } from "../memory/casts.ts";
import { ptr, voidPtr } from "../memory/pointer-type.ts";
import { NULL, Pointer, type Ptr } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { struct } from "../memory/struct.ts";
import { bytesOf } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import { ENOMEM, ESRCH, failWith } from "./errno.ts";
import { memmove } from "./memory.ts";

type Comparison = (a: Pointer, b: Pointer) => number;

export function lfind(key: Pointer, base: Pointer, count: Ptr<bigint>, size: number, compare: Comparison): Pointer {
  for (let index = 0; index < count.value; index++) {
    const element = new Pointer(base.$block, base.$at + index * size);
    if (compare(key, element) === 0) return element;
  }
  return NULL;
}

export function lsearch(key: Pointer, base: Pointer, count: Ptr<bigint>, size: number, compare: Comparison): Pointer {
  const found = lfind(key, base, count, size, compare);
  if (found !== NULL) return found;
  const added = new Pointer(base.$block, base.$at + Number(count.value++) * size);
  memmove(added, key, size);
  return added;
}

export const ENTRY = /* @__PURE__ */ (() => struct({ key: ptr(char), data: voidPtr }))();
export type ENTRY = ValueOf<typeof ENTRY>;

const FIND = 0;

let table: { readonly entries: Map<ByteString, ENTRY>; readonly capacity: number } | undefined;

function isPrime(odd: number): boolean {
  for (let divisor = 3; divisor * divisor <= odd; divisor += 2) if (odd % divisor === 0) return false;
  return true;
}

export function hcreate(size: number): number {
  if (table) return 0;
  // glibc's table is full at the next prime.
  let capacity = Math.max(size, 3) | 1;
  while (!isPrime(capacity)) capacity += 2;
  table = { entries: new Map(), capacity };
  return 1;
}

export function hdestroy(): void {
  table = undefined;
}

export function hsearch(item: ENTRY, action: number): ENTRY {
  const key = bytesOf(item.key);
  const found = table?.entries.get(key);
  if (found) return found;
  if (action === FIND) return failWith(ESRCH, NULL);
  if (!table || table.entries.size === table.capacity) return failWith(ENOMEM, NULL);
  const entry = ENTRY.create(item);
  table.entries.set(key, entry);
  return entry;
}

/** A tree is its nodes in order, and each node knows that list. A node's bytes are the pointer to its key. */
type Nodes = Ptr<Pointer>[];

const nodesOf = (root: Pointer): Nodes => (root === NULL ? [] : (root.$block.owner as Nodes));
const rootOf = (nodes: Nodes): Pointer => nodes[nodes.length >> 1] ?? NULL;

/** The node with this key, or the place where it belongs. */
function locate(key: Pointer, nodes: Nodes, compare: Comparison): { index: number; node?: Ptr<Pointer> } {
  let low = 0;
  let high = nodes.length;
  while (low < high) {
    const index = (low + high) >>> 1;
    const node = nodes[index]!;
    const order = compare(key, node.value);
    if (order === 0) return { index, node };
    if (order < 0) high = index;
    else low = index + 1;
  }
  return { index: low };
}

export function tsearch(key: Pointer, root: Ptr<Pointer>, compare: Comparison): Pointer {
  if (root === NULL) return NULL;
  const nodes = nodesOf(root.value);
  const { index, node } = locate(key, nodes, compare);
  if (node) return node;
  const added = voidPtr.cell(key);
  added.$block.owner = nodes;
  nodes.splice(index, 0, added);
  root.value = rootOf(nodes);
  return added;
}

export const tfind = (key: Pointer, root: Ptr<Pointer>, compare: Comparison): Pointer =>
  root === NULL ? NULL : (locate(key, nodesOf(root.value), compare).node ?? NULL);

export function tdelete(key: Pointer, root: Ptr<Pointer>, compare: Comparison): Pointer {
  const nodes = root === NULL ? [] : nodesOf(root.value);
  const { index, node } = locate(key, nodes, compare);
  if (!node) return NULL;
  nodes.splice(index, 1);
  root.value = rootOf(nodes);
  return root.value ?? node;
}

const PREORDER = 0;
const POSTORDER = 1;
const ENDORDER = 2;
const LEAF = 3;

export async function twalk(
  root: Pointer,
  visit: (node: Pointer, order: number, depth: number) => unknown,
): Promise<void> {
  const nodes = [...nodesOf(root)];
  async function walk(low: number, high: number, depth: number): Promise<void> {
    const middle = (low + high) >>> 1;
    const node = nodes[middle];
    if (low === high || !node) return;
    if (high - low === 1) return void (await visit(node, LEAF, depth));
    await visit(node, PREORDER, depth);
    await walk(low, middle, depth + 1);
    await visit(node, POSTORDER, depth);
    await walk(middle + 1, high, depth + 1);
    await visit(node, ENDORDER, depth);
  }
  await walk(0, nodes.length, 0);
}

export function tdestroy(root: Pointer, release: (key: Pointer) => void): void {
  for (const node of nodesOf(root)) release(node.value);
}

// An element of a queue starts with its pointers to the next one and the one before.
const NEXT = 0;
const PREVIOUS = 1;

export function insque(element: Pointer, previous: Pointer): void {
  const next = previous === NULL ? NULL : cast(previous, voidPtr).get(NEXT);
  if (previous !== NULL) cast(previous, voidPtr).set(NEXT, element);
  if (next !== NULL) cast(next, voidPtr).set(PREVIOUS, element);
  cast(element, voidPtr).set(NEXT, next);
  cast(element, voidPtr).set(PREVIOUS, previous);
}

export function remque(element: Pointer): void {
  const next = cast(element, voidPtr).get(NEXT);
  const previous = cast(element, voidPtr).get(PREVIOUS);
  if (next !== NULL) cast(next, voidPtr).set(PREVIOUS, previous);
  if (previous !== NULL) cast(previous, voidPtr).set(NEXT, next);
}
