import { cast } from "../../memory/casts.ts";
import { type CString, NULL, type Pointer, type Ptr } from "../../memory/pointer.ts";
import { char, int } from "../../memory/scalars.ts";
import { sizeOf, transfer } from "../bytes.ts";
import { realloc } from "../malloc.ts";
import { type FILE, stdin, streamOf } from "./file.ts";
import { EOF, type Stream } from "./stream.ts";

const NEWLINE = 10;
const NO_DELIMITER = -1;

/**
 * Reads at most `most` bytes, up to and with the delimiter. Only bytes that arrive must fit the target.
 * The caller tells the block what it `wrote`.
 */
function readInto(stream: Stream, target: Pointer, offset: number, most: number, delimiter: number): number {
  const block = target.$block;
  const at = target.$at + offset;
  let count = 0;
  while (count < most && (stream.next < stream.limit || stream.fill())) {
    const { input, next } = stream;
    const stop = Math.min(stream.limit, next + most - count);
    let end = delimiter === NO_DELIMITER ? stop : next;
    while (end < stop && input[end] !== delimiter) end++;
    const size = end < stop ? end + 1 - next : end - next;
    block.checkWrite(at + count, size);
    transfer(block.bytes, at + count, input, next, size);
    stream.next += size;
    count += size;
    if (end < stop) break;
  }
  return count;
}

export const fgetc = (file: FILE): number => streamOf(file).take();
export const getchar = (): number => fgetc(stdin);
export { fgetc as getc };

export function ungetc(character: number, file: FILE): number {
  if (character === EOF) return EOF;
  streamOf(file).putBack(character & 0xff);
  return character & 0xff;
}

export function fgets(target: CString, size: number, file: FILE): CString {
  if (size <= 0) return NULL;
  const count = readInto(streamOf(file), target, 0, size - 1, NEWLINE);
  if (count === 0 && size > 1) return NULL;
  return ended(target, count);
}

function ended(target: CString, length: number): CString {
  const { $block: block, $at: at } = target;
  block.checkText(at, length);
  block.terminate(at + length);
  block.wrote(at, length + 1);
  return cast(target, char);
}

export function gets(target: CString): CString {
  const count = readInto(streamOf(stdin), target, 0, Infinity, NEWLINE);
  if (count === 0) return NULL;
  return ended(target, target.$block.bytes[target.$at + count - 1] === NEWLINE ? count - 1 : count);
}

export function fread(target: Pointer, size: number, count: number, file: FILE): number {
  const total = sizeOf(size) * sizeOf(count);
  if (total === 0) return 0;
  const bytes = readInto(streamOf(file), target, 0, total, NO_DELIMITER);
  target.$block.wrote(target.$at, bytes);
  return Math.floor(bytes / size);
}

export function getw(file: FILE): number {
  const word = int.cell();
  return fread(word, int.size, 1, file) === 1 ? word.value : EOF;
}

const FIRST_LINE_BYTES = 120;

export function getdelim(line: Ptr<CString>, capacity: Ptr<bigint>, delimiter: number, file: FILE): number {
  const stream = streamOf(file);
  const grow = (size: number): void => {
    line.value = cast(realloc(line.value, size), char);
    capacity.value = BigInt(size);
  };
  if (line.value === NULL || capacity.value === 0n) grow(FIRST_LINE_BYTES);
  let count = 0;
  for (;;) {
    count += readInto(stream, line.value, count, Number(capacity.value) - 1 - count, delimiter & 0xff);
    if ((count > 0 && ((line.value.get(count - 1) ^ delimiter) & 0xff) === 0) || stream.peek() === EOF) break;
    grow(Number(capacity.value) * 2);
  }
  if (count === 0) return -1;
  line.value.set(count, 0);
  return count;
}

export const getline = (line: Ptr<CString>, capacity: Ptr<bigint>, file: FILE): number =>
  getdelim(line, capacity, NEWLINE, file);
