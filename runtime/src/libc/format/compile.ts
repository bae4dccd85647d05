import type { VarArg } from "../../varargs.ts";
import { type Directive, LEFT, NONE, ZEROS } from "./directive.ts";
import { AS_IT_IS } from "./message.ts";
import { SCRATCH } from "./output.ts";
import {
  BLANKS,
  GAVE_UP,
  LONGEST,
  padAfter,
  padBefore,
  putCharacter,
  putFixed,
  putInteger,
  putText,
  putTextUpTo,
  ZERO_DIGITS,
} from "./pieces.ts";

/** Formats into SCRATCH, and gives the length or GAVE_UP. */
export type CompiledFormat = (args: readonly VarArg[]) => number;

const MOST_PLACES = 9;

function textCode(text: string): string {
  const padded = Buffer.from(`${text}\0\0\0`, "latin1");
  let code = "";
  for (let at = 0; at < text.length; at += 4) code += `view.setInt32(at + ${at}, ${padded.readInt32LE(at)}, true);`;
  return `${code} at += ${text.length};`;
}

function pieceCode(directive: Directive): string | undefined {
  const { letter, size, flags, width, precision, argument, precisionArgument } = directive;
  const value = `at, args[${argument}]`;
  if (precisionArgument !== NONE)
    return letter === "s" && size === 4 ? `putTextUpTo(${value}, args[${precisionArgument}])` : undefined;
  const field = `${flags & LEFT ? 0 : width}, ${flags & ZEROS ? ZERO_DIGITS : BLANKS}`;
  if (letter === AS_IT_IS) {
    const isText = `typeof args[${argument}] === "string" || typeof args[${argument}] === "object"`;
    return `(${isText} ? putText(${value}, ${LONGEST}) : putInteger(${value}, ${1 - 2 ** 31}, ${field}))`;
  }
  if (letter === "s" && size === 4)
    return `putText(${value}, ${precision === NONE ? LONGEST : Math.min(precision, LONGEST)})`;
  if (letter === "c" && size === 4) return `putCharacter(${value})`;
  if (letter === "f" && precision <= MOST_PLACES) {
    const places = precision === NONE ? 6 : precision;
    return `putFixed(${value}, ${places}, ${10 ** places}, ${field})`;
  }
  if (!"diu".includes(letter) || size < 4 || precision !== NONE) return undefined;
  return `putInteger(${value}, ${letter === "u" ? 0 : 1 - 2 ** 31}, ${field})`;
}

/** Carries out any conversion at `at` in SCRATCH, as a piece does. */
export type General = (directive: Directive, args: readonly VarArg[], at: number) => number;

function directiveCode(directive: Directive, index: number): string {
  const { text, letter, flags, width, widthArgument } = directive;
  if (letter === "" || letter === "%") return textCode(text + letter);
  const general = `if ((at = general(directives[${index}], args, start)) < 0) return ${GAVE_UP};`;
  const isUsual = width <= LONGEST && widthArgument === NONE && !(flags & ~(LEFT | ZEROS));
  const piece = isUsual ? pieceCode(directive) : undefined;
  const pad = `if (at < start + ${width}) at = ${flags & LEFT ? "padAfter(" : "padBefore(start, "}at, start + ${width});`;
  const conversion = piece ? `if ((at = ${piece}) < 0) { ${general} } ${width > 0 ? `else ${pad}` : ""}` : general;
  return `${textCode(text)} start = at; ${conversion}`;
}

/** A function for a format that is not too long. Only numbers enter its text. */
export function compileFormat(directives: readonly Directive[], general: General): CompiledFormat | undefined {
  const longest = directives.reduce((total, { text }) => total + text.length + LONGEST, LONGEST);
  if (longest > SCRATCH.end || directives.some(({ text }) => text.length > LONGEST)) return undefined;
  const lines = directives.map(directiveCode);
  const pieces = { padAfter, padBefore, putCharacter, putFixed, putInteger, putText, putTextUpTo };
  const parts = { view: SCRATCH.view, directives, general, ...pieces };
  const source = `return (args) => { let at = 0, start = 0; ${lines.join("\n")} return at; };`;
  return new Function(...Object.keys(parts), source)(...Object.values(parts)) as CompiledFormat;
}
