import { copyBytes } from "../memory/block.ts";
import type { CType } from "../memory/c-type.ts";
import { type ArrayInit, fillArray } from "../memory/element-type.ts";
import { sizeof } from "../memory/pointer-math.ts";
import { Pointer } from "../memory/pointer.ts";
import { isUnmade } from "./elements.ts";
import { isTextArray } from "./text-array.ts";

/** Gives `target` what `source` has, which may be only some members or elements. */
export type Copy = (target: object, source: object) => void;

type Bytes = Pointer & { readonly $type: CType<unknown, unknown> };

/** For an array or struct that is bytes. */
function copyToBytes(target: object, source: object): void {
  const { $block: block, $at: at, $type: type, $length: length } = target as Bytes;
  if (source instanceof Pointer) copyBytes(block, at, source.$block, source.$at, sizeof(target as Bytes));
  else if (length < 0) type.write(block, at, source);
  else fillArray(type, length, block, at, source as ArrayInit<unknown>);
}

function copyTexts(target: object, source: object): void {
  const [to, from] = [target as string[], source as string[]];
  for (let at = 0; at < from.length; at++) to[at] = from[at]!;
}

/** For an array of structs. */
export function eachWith(copy: Copy): Copy {
  return (target, source) => {
    const [to, from] = [target as object[], source as object[]];
    for (let at = 0; at < from.length; at++) {
      const element = isUnmade(from, at) && isUnmade(to, at) ? undefined : from[at];
      if (element !== undefined) copy(to[at]!, element);
    }
  };
}

/** For a member that is an array or a struct. */
export function copyOfPart(blank: object): Copy {
  if (blank instanceof Pointer) return copyToBytes;
  if (isTextArray(blank)) return copyTexts;
  return Array.isArray(blank) ? eachWith(copyOf(blank[0] as object)) : copyOf(blank);
}

/**
 * `blank` tells what is part of the struct, and is copied, from what it only points at: in a blank one, pointers are null.
 * The copy is compiled from text, as a loop over names would be many times slower. Only quoted names enter the text.
 */
function copyOf(blank: object): Copy {
  const parts: Copy[] = [];
  const lines: string[] = [];
  for (const name in blank) {
    const part: unknown = Reflect.get(blank, name);
    const key = `[${JSON.stringify(name)}]`;
    const isPart = part !== null && typeof part === "object";
    const store = isPart ? `parts[${parts.push(copyOfPart(part)) - 1}](target${key}, value)` : `target${key} = value`;
    lines.push(`if ((value = source${key}) !== undefined) ${store};`);
  }
  return new Function("parts", `return (target, source) => { let value; ${lines.join("\n")} }`)(parts) as Copy;
}
