import { decode, encode } from "../text/encoding.ts";
import { AMERICAN, AS_TEXT } from "./column-text.ts";
import { Field, ownerOf, UNKNOWN_SIZE } from "./field.ts";
import { integerOf } from "./inputs.ts";
import type { Command, Invocation } from "./invocation.ts";
import { Locator } from "./locator.ts";
import { OraError } from "./ora-error.ts";
import { NOTHING_FOUND } from "./outcome.ts";
import { readField } from "./read-field.ts";
import type { Template } from "./template.ts";
import { writeField } from "./write-field.ts";

const CHUNK_BYTES = 8132;

type Part<T> = (call: Invocation) => T;

function readVariable(template: Template): Part<Field> {
  const reference = [template.reference()];
  return (call) => call.targets(reference)[0]!;
}

function readLocator(template: Template, mustLocate = true): Part<Locator> {
  const variable = readVariable(template);
  return (call) => {
    const locator = ownerOf(variable(call), 0);
    if (!(locator instanceof Locator) || (mustLocate && locator.content === undefined)) throw new OraError(22275);
    return locator;
  };
}

function readNumber(template: Template): Part<number> {
  const operand = template.operand();
  return (call) => integerOf(operand(call.values));
}

/** `AT :offset`, as an index. */
function readOffset(
  template: Template,
  otherwise: (locator: Locator) => number = () => 0,
): (call: Invocation, locator: Locator) => number {
  const offset = template.accept("at") ? readNumber(template) : undefined;
  return (call, locator) => {
    const index = offset ? offset(call) - 1 : otherwise(locator);
    if (!(index >= 0)) throw new OraError(24801);
    return index;
  };
}

const numberIn = (field: Field): number => Number(readField(field, 0));
const setNumber = (field: Field, value: number): void => void writeField(field, 0, String(value), AS_TEXT, AMERICAN);

function update(locator: Locator, content: string): void {
  if (!locator.origin && !locator.temporary) throw new OraError(22920);
  locator.content = content;
  locator.origin?.changed(locator);
}

function overwrite(locator: Locator, at: number, piece: string): void {
  const content = locator.content!;
  const head = at === content.length ? content : content.slice(0, at).padEnd(at, locator.kind === "raw" ? "\0" : " ");
  update(locator, head + piece + (at + piece.length < content.length ? content.slice(at + piece.length) : ""));
}

function compileRead(template: Template): Command {
  const amount = readVariable(template);
  template.expect("from");
  const [source, offset] = [readLocator(template), readOffset(template)];
  template.expect("into");
  const target = readVariable(template);
  const length = template.accept("with", "length") ? readNumber(template) : undefined;
  return (call) => {
    const [locator, counter, variable] = [source(call), amount(call), target(call)];
    const buffer = length ? new Field(variable.layout, variable.block, variable.at, length(call)) : variable;
    const { layout, size, block, at } = buffer;
    const room = (size === UNKNOWN_SIZE ? block.end - at : size) - Number(layout.form === "text" && layout.terminated);
    const { next, left } = locator.stream ?? { next: offset(call, locator), left: numberIn(counter) || Infinity };
    let piece = locator.content!.slice(next, next + Math.min(left, room));
    const bytesOf = (text: string): string => (locator.kind === "raw" ? text : encode(text));
    while (bytesOf(piece).length > room) piece = piece.slice(0, -Math.ceil((bytesOf(piece).length - room) / 4));
    writeField(buffer, 0, bytesOf(piece), AS_TEXT, AMERICAN);
    setNumber(counter, piece.length);
    const ended = next + piece.length >= locator.content!.length;
    // More was asked for than the buffer holds, so the program polls for the rest.
    locator.stream =
      !ended && piece.length < left ? { next: next + piece.length, left: left - piece.length, start: 0 } : undefined;
    if (ended && piece.length < left) call.outcome.error = NOTHING_FOUND;
  };
}

function compileWrite(template: Template): Command {
  const appends = template.accept("append");
  const part = template.choose("first", "next", "last", "one") ?? "one";
  const amount = readVariable(template);
  template.expect("from");
  const source = readVariable(template);
  const length = template.accept("with", "length") ? readNumber(template) : undefined;
  template.expect("into");
  const [target, offset] = [
    readLocator(template),
    readOffset(template, (locator) => (appends ? locator.content!.length : 0)),
  ];
  return (call) => {
    const [locator, counter, buffer] = [target(call), amount(call), source(call)];
    const fixed = buffer.layout.form === "text" || (buffer.layout.form === "counted" && buffer.layout.prefix === 0);
    const size = length?.(call) ?? (buffer.size === UNKNOWN_SIZE ? numberIn(counter) : buffer.size);
    const held = fixed
      ? buffer.block.bytes.subarray(buffer.at, Math.min(buffer.at + size, buffer.block.end))
      : readField(buffer, 0);
    const bytes = typeof held === "string" ? held : Buffer.from(held ?? []).toString("latin1");
    const all = locator.kind === "raw" ? bytes : decode(bytes.split("\0", 1)[0]!);
    const piece = part === "one" ? all.slice(0, numberIn(counter)) : all;
    const continues = part === "next" || part === "last";
    if (continues && !locator.stream) throw new OraError(24801);
    const at = continues ? locator.stream!.next : offset(call, locator);
    const start = continues ? locator.stream!.start : at;
    overwrite(locator, at, piece);
    locator.stream = part === "first" || part === "next" ? { next: at + piece.length, left: 0, start } : undefined;
    if (!locator.stream) setNumber(counter, at + piece.length - start);
  };
}

function compileDescribe(template: Template): Command {
  const source = readLocator(template);
  template.expect("get");
  const names = [template.name()];
  while (template.accept(",")) names.push(template.name());
  template.expect("into");
  const targets = template.references();
  return (call) => {
    const { content, temporary, isOpen } = source(call);
    const facts: Record<string, number> = {
      length: content!.length,
      chunksize: CHUNK_BYTES,
      istemporary: +temporary,
      isopen: +isOpen,
    };
    call.targets(targets).forEach((field, i) => setNumber(field, facts[names[i]!] ?? 0));
  };
}

function compileCopy(template: Template): Command {
  const amount = readNumber(template);
  template.expect("from");
  const [source, from] = [readLocator(template), readOffset(template)];
  template.expect("to");
  const [target, to] = [readLocator(template), readOffset(template)];
  return (call) => {
    const start = from(call, source(call));
    overwrite(target(call), to(call, target(call)), source(call).content!.slice(start, start + amount(call)));
  };
}

function compileErase(template: Template): Command {
  const amount = readVariable(template);
  template.expect("from");
  const [target, offset] = [readLocator(template), readOffset(template)];
  return (call) => {
    const [locator, counter] = [target(call), amount(call)];
    const at = offset(call, locator);
    const erased = Math.max(0, Math.min(numberIn(counter), locator.content!.length - at));
    if (erased > 0) overwrite(locator, at, (locator.kind === "raw" ? "\0" : " ").repeat(erased));
    setNumber(counter, erased);
  };
}

/** The statements that begin with LOB, as Pro*C spells them. */
export function compileLob(template: Template): Command {
  if (template.accept("read")) return compileRead(template);
  if (template.accept("write")) return compileWrite(template);
  if (template.accept("describe")) return compileDescribe(template);
  if (template.accept("copy")) return compileCopy(template);
  if (template.accept("erase")) return compileErase(template);
  const verb = template.choose(
    "append",
    "assign",
    "trim",
    "open",
    "close",
    "create temporary",
    "free temporary",
    "enable buffering",
    "disable buffering",
    "flush buffer",
  );
  const first = readLocator(template, verb !== "create temporary");
  const to = template.accept("to");
  switch (verb) {
    case "append":
    case "assign": {
      const second = to ? readLocator(template, verb === "append") : template.fail("TO");
      if (verb === "append") return (call) => update(second(call), second(call).content! + first(call).content!);
      return (call) => void Object.assign(second(call), first(call));
    }
    case "trim": {
      const length = readNumber(template);
      return (call) => {
        if (length(call) > first(call).content!.length) throw new OraError(22926);
        update(first(call), first(call).content!.slice(0, length(call)));
      };
    }
    case "open":
    case "close":
      return (call) => void (first(call).isOpen = verb === "open");
    case "create temporary":
      return (call) => void Object.assign(first(call), { content: "", origin: undefined, temporary: true });
    case "free temporary":
      return (call) => first(call).locate(undefined, undefined);
    case undefined:
      return template.fail("a LOB operation");
    default:
      return (call) => void first(call);
  }
}
