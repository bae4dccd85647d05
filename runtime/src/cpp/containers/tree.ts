// The red-black tree behind maps and sets. It takes libstdc++'s shape, on which it depends what is found when the
// keys' `<` is no strict order.

/**
 * An entry of a map or set, and the iterator that leads to it. The one that stands for the end is the head: its parent
 * is the root, and its children are the first and the last entry.
 */
export class Entry<Key, Value = undefined> {
  readonly first: Key;
  second: Value;
  parent: Entry<Key, Value> | null = null;
  left: Entry<Key, Value> | null = null;
  right: Entry<Key, Value> | null = null;
  isRed = false;
  isHead = false;

  constructor(key: Key, value: Value) {
    this.first = key;
    this.second = value;
  }

  /** The element of a set. */
  get value(): Key {
    return this.first;
  }

  get next(): Entry<Key, Value> {
    return this.right ? outermost(this.right, "left") : ancestorBeside(this, "right");
  }

  get previous(): Entry<Key, Value> {
    if (this.isHead) return this.right!;
    return this.left ? outermost(this.left, "right") : ancestorBeside(this, "left");
  }
}

type Side = "left" | "right";

const OPPOSITE = { left: "right", right: "left" } as const;

export function outermost<K, V>(node: Entry<K, V>, side: Side): Entry<K, V> {
  for (let child = node[side]; child; child = node[side]) node = child;
  return node;
}

function ancestorBeside<K, V>(node: Entry<K, V>, side: Side): Entry<K, V> {
  while (!node.parent!.isHead && node === node.parent![side]) node = node.parent!;
  return node.parent!;
}

function replaceChild<K, V>(old: Entry<K, V>, node: Entry<K, V> | null): void {
  const parent = old.parent!;
  parent[parent.isHead ? "parent" : parent.left === old ? "left" : "right"] = node;
  if (node) node.parent = parent;
}

/** Lowers the node to one side, and raises its child from the other. */
function rotate<K, V>(node: Entry<K, V>, side: Side): void {
  const raised = node[OPPOSITE[side]]!;
  const moved = raised[side];
  replaceChild(node, raised);
  node[OPPOSITE[side]] = moved;
  raised[side] = node;
  if (moved) moved.parent = node;
  node.parent = raised;
}

export function attach<K, V>(head: Entry<K, V>, parent: Entry<K, V>, side: Side, node: Entry<K, V>): void {
  node.parent = parent;
  node.isRed = true;
  if (parent === head) head.parent = head.left = head.right = node;
  else parent[side] = node;
  if (parent === head[side]) head[side] = node;
  while (node.parent!.isRed) {
    const above = node.parent!.parent!;
    const own: Side = node.parent === above.left ? "left" : "right";
    const uncle = above[OPPOSITE[own]];
    above.isRed = true;
    if (uncle?.isRed) {
      node.parent!.isRed = uncle.isRed = false;
      node = above;
      continue;
    }
    if (node === node.parent![OPPOSITE[own]]) rotate((node = node.parent!), own);
    node.parent!.isRed = false;
    rotate(above, OPPOSITE[own]);
  }
  head.parent!.isRed = false;
}

/** The paths through `node` lack one black node. */
function restoreBlack<K, V>(head: Entry<K, V>, node: Entry<K, V> | null, parent: Entry<K, V>): void {
  while (node !== head.parent && !node?.isRed) {
    const own: Side = node === parent.left ? "left" : "right";
    const other = OPPOSITE[own];
    if (parent[other]!.isRed) {
      parent[other]!.isRed = false;
      parent.isRed = true;
      rotate(parent, own);
    }
    let sibling = parent[other]!;
    if (!sibling.left?.isRed && !sibling.right?.isRed) {
      sibling.isRed = true;
      node = parent;
      parent = parent.parent!;
      continue;
    }
    if (!sibling[other]?.isRed) {
      sibling.isRed = true;
      rotate(sibling, other);
      sibling = sibling.parent!;
    }
    sibling.isRed = parent.isRed;
    parent.isRed = sibling[other]!.isRed = false;
    rotate(parent, own);
    break;
  }
  if (node) node.isRed = false;
}

export function detach<K, V>(head: Entry<K, V>, node: Entry<K, V>): void {
  const taken = node.left && node.right ? outermost(node.right, "left") : node;
  const child = taken.left ?? taken.right;
  const parent = taken.parent === node ? taken : taken.parent!;
  const wasRed = taken.isRed;
  replaceChild(taken, child);
  if (taken !== node) {
    replaceChild(node, taken);
    taken.left = node.left;
    taken.right = node.right;
    taken.isRed = node.isRed;
    taken.left!.parent = taken;
    if (taken.right) taken.right.parent = taken;
  }
  if (!wasRed) restoreBlack(head, child, parent);
  setRoot(head, head.parent);
}

export function setRoot<K, V>(head: Entry<K, V>, root: Entry<K, V> | null): void {
  head.parent = root;
  if (root) root.parent = head;
  head.left = root ? outermost(root, "left") : head;
  head.right = root ? outermost(root, "right") : head;
}
