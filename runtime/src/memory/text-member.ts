import { bytesOf, putBytes, textAt } from "../text/c-string.ts";
import type { text } from "../text/strings.ts";
import { array, type ArrayType } from "./array-type.ts";
import type { Block } from "./block.ts";
import type { ArrayInit } from "./element-type.ts";
import type { CString } from "./pointer.ts";
import { char } from "./scalars.ts";
import type { Struct } from "./struct.ts";
import { NO_LIMIT } from "./words.ts";

/** A `char` array among a struct's bytes, which is read and assigned as a string. `charsOf` gives its bytes. */
export class TextMember {
  readonly bytes: ArrayType<CString, number>;

  constructor(length: number) {
    this.bytes = array(char, length);
  }

  /** Up to the NUL, even if that lies in a later member. */
  read(block: Block, at: number): text {
    return textAt(block, at, NO_LIMIT);
  }

  /** As `strcpy`: what lies behind the new NUL stays. */
  store(block: Block, at: number, value: string): void {
    const bytes = bytesOf(value);
    block.checkText(at, bytes.length);
    putBytes(block, at, bytes);
    block.terminate(at + bytes.length);
  }

  /** As an initialiser. */
  write(block: Block, at: number, value: ArrayInit<number>): void {
    this.bytes.write(block, at, value);
  }
}

/** The member `char name[length]`, as a string. */
export const textMember = (length: number): TextMember => new TextMember(length);

/** The array behind a member that reads as a string. */
export function charsOf<S extends Struct>(row: S, name: keyof S & string): CString {
  const { type, offset } = row.$type.members.get(name)!;
  return type.read(row.$block, row.$at + offset) as CString;
}
