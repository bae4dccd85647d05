import { ahead } from "../ahead/state.ts";
import { cast } from "../memory/casts.ts";
import { type CString, NULL, type Ptr } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { NO_LIMIT, textLength } from "../memory/words.ts";
import type { CText } from "../text/c-string.ts";
import { charsAt, pointerTo } from "./bytes.ts";
import { strlen, strncasecmp } from "./string.ts";

export function strchrnul(text: CText, character: number): CString {
  const { $block: block, $at: at } = pointerTo(text);
  block.checkRead(at, 0);
  const { bytes } = block;
  const end = block.textEnd(at, NO_LIMIT);
  const wanted = character & 0xff;
  let next = at;
  while (next < end && bytes[next] !== wanted && bytes[next] !== 0) next++;
  return charsAt(block, next);
}

const byteAt = ({ $block: block, $at: at }: CString): number => (at < block.textEnd(at, 1) ? block.bytes[at]! : 0);

export function strchr(text: CText, character: number): CString {
  const found = strchrnul(text, character);
  return byteAt(found) === (character & 0xff) ? found : NULL;
}

export function strrchr(text: CText, character: number): CString {
  const { $block: block, $at: at } = pointerTo(text);
  const end = at + textLength(block, at, NO_LIMIT);
  const wanted = character & 0xff;
  if (wanted === 0) return charsAt(block, end);
  for (let next = end - 1; next >= at; next--) if (block.bytes[next] === wanted) return charsAt(block, next);
  return NULL;
}

export { strchr as index, strrchr as rindex };

export function strstr(text: CText, wanted: CText): CString {
  const { $block: block, $at: at } = pointerTo(text);
  const { $block: needle, $at: needleAt } = pointerTo(wanted);
  const length = textLength(needle, needleAt, NO_LIMIT);
  block.checkRead(at, 0);
  if (length === 0) return charsAt(block, at);
  const { bytes } = block;
  const needleBytes = needle.bytes;
  const end = block.textEnd(at, NO_LIMIT);
  for (let start = at; start + length <= end && bytes[start] !== 0; start++) {
    let matched = 0;
    while (matched < length && bytes[start + matched] === needleBytes[needleAt + matched]) matched++;
    if (matched === length) return charsAt(block, start);
  }
  return NULL;
}

export function strcasestr(text: CText, wanted: CText): CString {
  const { $block: block, $at: at } = pointerTo(text);
  const length = strlen(wanted);
  for (let start = at, last = at + textLength(block, at, NO_LIMIT) - length; start <= last; start++) {
    const candidate = charsAt(block, start);
    if (strncasecmp(candidate, wanted, length) === 0) return candidate;
  }
  return NULL;
}

/** How many bytes at the start of the text are in `set`, or are not. */
function span(text: CText, set: CText, inSet: boolean): number {
  const { $block: block, $at: at } = pointerTo(text);
  const { $block: members, $at: first } = pointerTo(set);
  const last = first + textLength(members, first, NO_LIMIT);
  block.checkRead(at, 0);
  const { bytes } = block;
  const end = block.textEnd(at, NO_LIMIT);
  let next = at;
  for (; next < end && bytes[next] !== 0; next++) {
    let member = first;
    while (member < last && members.bytes[member] !== bytes[next]) member++;
    if (member < last !== inSet) break;
  }
  return next - at;
}

export const strspn = (text: CText, set: CText): number => span(text, set, true);
export const strcspn = (text: CText, set: CText): number => span(text, set, false);

export function strpbrk(text: CText, set: CText): CString {
  const start = pointerTo(text);
  const found = charsAt(start.$block, start.$at + strcspn(start, set));
  return byteAt(found) === 0 ? NULL : found;
}

interface Rest {
  value: CString;
}

function nextToken(text: CString, separators: CText, rest: Rest): CString {
  const start = text === NULL ? rest.value : text;
  const token = charsAt(start.$block, start.$at + strspn(start, separators));
  const end = token.plus(strcspn(token, separators));
  if (byteAt(end) === 0) rest.value = end;
  else {
    end.value = 0;
    rest.value = end.plus(1);
  }
  return end.$at === token.$at ? NULL : token;
}

const strtokRest: Rest = { value: NULL };

export function strtok(text: CString | null, separators: CText): CString {
  ahead.stretch?.keepData(strtokRest);
  return nextToken(text ?? NULL, separators, strtokRest);
}

export const strtok_r = (text: CString | null, separators: CText, rest: Ptr<CString>): CString =>
  nextToken(text ?? NULL, separators, rest);

export function strsep(rest: Ptr<CString>, separators: CText): CString {
  const token = rest.value;
  if (token === NULL) return NULL;
  const end = strpbrk(token, separators);
  if (end !== NULL) end.value = 0;
  rest.value = end === NULL ? NULL : end.plus(1);
  return cast(token, char);
}
