import type { ValueOf } from "../../memory/c-type.ts";
import { advance } from "../../memory/pointer-math.ts";
import { ptr } from "../../memory/pointer-type.ts";
import { type CString, NULL, type Ptr } from "../../memory/pointer.ts";
import { char, int } from "../../memory/scalars.ts";
import { struct } from "../../memory/struct.ts";
import { bytesOf, type CText } from "../../text/c-string.ts";
import type { ByteString } from "../../text/encoding.ts";
import { stderr, streamOf } from "../stdio/file.ts";

export const struct_option = /* @__PURE__ */ struct({
  name: /* @__PURE__ */ ptr(char),
  has_arg: int,
  flag: /* @__PURE__ */ ptr(int),
  val: int,
});
export type struct_option = ValueOf<typeof struct_option>;

const [UNKNOWN, MISSING, OPERAND, DONE] = [63, 58, 1, -1];
const [NO_ARGUMENT, REQUIRED_ARGUMENT] = [0, 1];

export const optarg = /* @__PURE__ */ (() => ptr(char).cell())();
export const optind = /* @__PURE__ */ int.cell(1);
export const opterr = /* @__PURE__ */ int.cell(1);
export const optopt = /* @__PURE__ */ int.cell(UNKNOWN);

/** The letters of a group such as `-abc` that are still to come. */
let group: CString = NULL;
/** The operands passed over so far are `argv[operandsFrom..operandsTo)`. */
let [operandsFrom, operandsTo] = [1, 1];

class OptionReader {
  readonly count: number;
  readonly argv: Ptr<CString>;
  readonly letters: ByteString;
  readonly order: string;

  constructor(count: number, argv: Ptr<CString>, specification: CText) {
    const bytes = bytesOf(specification);
    this.count = count;
    this.argv = argv;
    this.letters = bytes.replace(/^[+-]/, "");
    this.order = /^[+-]/.exec(bytes)?.[0] ?? (process.env["POSIXLY_CORRECT"] === undefined ? "" : "+");
  }

  get word(): ByteString | undefined {
    return optind.value < this.count ? bytesOf(this.argv.get(optind.value)) : undefined;
  }

  takeWord(): CString {
    return this.argv.get(optind.value++);
  }

  refuse(option: number, message: ByteString, result = UNKNOWN): number {
    const quiet = this.letters[0] === ":";
    if (opterr.value && !quiet) streamOf(stderr).writeText(`${bytesOf(this.argv.get(0))}: ${message}\n`);
    optopt.value = option;
    return quiet ? result : UNKNOWN;
  }

  /** Moves the options read since the last operands in front of those operands. */
  #gatherOperands(): void {
    const end = optind.value;
    const words = Array.from({ length: end - operandsFrom }, (_, i) => this.argv.get(operandsFrom + i));
    const operands = words.splice(0, operandsTo - operandsFrom);
    if (operands.length > 0) [...words, ...operands].forEach((word, i) => this.argv.set(operandsFrom + i, word));
    [operandsFrom, operandsTo] = [end - operands.length, end];
  }

  /** Goes to the next word that is an option. Gives getopt's result if there is none. */
  seekOption(): number | undefined {
    const isOperand = (): boolean => this.word !== undefined && !/^-[^]/.test(this.word);
    [operandsFrom, operandsTo] = [Math.min(operandsFrom, optind.value), Math.min(operandsTo, optind.value)];
    this.#gatherOperands();
    while (this.order === "" && isOperand()) operandsTo = ++optind.value;
    if (this.word === "--") {
      optind.value++;
      this.#gatherOperands();
      operandsTo = optind.value = this.count;
    }
    if (this.word === undefined) {
      optind.value = operandsFrom;
      return DONE;
    }
    if (!isOperand()) return undefined;
    if (this.order === "+") return DONE;
    optarg.value = this.takeWord();
    return OPERAND;
  }

  readLetter(): number {
    const code = group.value;
    const letter = String.fromCharCode(code & 0xff);
    const rest = group.plus(1);
    const at = ":;".includes(letter) ? -1 : this.letters.indexOf(letter);
    const takesArgument = at >= 0 && this.letters[at + 1] === ":";
    group = rest.value === 0 || takesArgument ? NULL : rest;
    if (group === NULL) optind.value++;
    if (at < 0) return this.refuse(code, `invalid option -- '${letter}'`);
    if (takesArgument && rest.value !== 0) optarg.value = rest;
    else if (takesArgument && this.letters[at + 2] !== ":") {
      if (this.word === undefined) return this.refuse(code, `option requires an argument -- '${letter}'`, MISSING);
      optarg.value = this.takeWord();
    }
    return code;
  }

  /** Undefined if the word is to be read as letters after all. */
  readName(options: struct_option, index: Ptr<number>): number | undefined {
    const [word, dashes = "", name = "", value] = /^(--?)([^=]*)(=[^]*)?/.exec(this.word!)!;
    const all: struct_option[] = [];
    for (let option = options; option.name !== NULL; option = advance(option, 1)) all.push(option);
    const begun = all.filter((option) => bytesOf(option.name).startsWith(name));
    const exact = begun.find((option) => bytesOf(option.name) === name);
    const found = exact ?? begun[0];
    if (!found && dashes === "-" && this.letters.includes(word[1]!)) return undefined;
    const text = this.takeWord();
    if (!found) return this.refuse(0, `unrecognized option '${word}'`);
    const spell = (option: struct_option): string => `'${dashes}${bytesOf(option.name)}'`;
    const rivals = begun.filter((o) => o === found || o.val !== found.val || o.has_arg !== found.has_arg);
    if (!exact && rivals.length > 1) {
      return this.refuse(0, `option '${word}' is ambiguous; possibilities: ${rivals.map(spell).join(" ")}`);
    }
    if (value !== undefined) {
      if (found.has_arg === NO_ARGUMENT)
        return this.refuse(found.val, `option ${spell(found)} doesn't allow an argument`);
      optarg.value = text.plus(dashes.length + name.length + 1);
    } else if (found.has_arg === REQUIRED_ARGUMENT) {
      if (this.word === undefined)
        return this.refuse(found.val, `option ${spell(found)} requires an argument`, MISSING);
      optarg.value = this.takeWord();
    }
    if (index !== NULL) index.value = all.indexOf(found);
    if (found.flag === NULL) return found.val;
    found.flag.value = found.val;
    return 0;
  }
}

let started = false;

function nextOption(reader: OptionReader, readName: (word: ByteString) => number | undefined): number {
  optarg.value = NULL;
  if (optind.value === 0 || !started) {
    if (!started) optopt.value = 0;
    operandsFrom = operandsTo = optind.value ||= 1;
    [group, started] = [NULL, true];
  }
  if (group === NULL) {
    const result = reader.seekOption() ?? readName(reader.word!);
    if (result !== undefined) return result;
    group = reader.argv.get(optind.value).plus(1);
  }
  return reader.readLetter();
}

export function getopt(count: number, argv: Ptr<CString>, letters: CText): number {
  return nextOption(new OptionReader(count, argv, letters), () => undefined);
}

export function getopt_long(
  count: number,
  argv: Ptr<CString>,
  letters: CText,
  options: struct_option,
  index: Ptr<number>,
): number {
  const reader = new OptionReader(count, argv, letters);
  return nextOption(reader, (word) =>
    options !== NULL && word[1] === "-" ? reader.readName(options, index) : undefined,
  );
}

export function getopt_long_only(
  count: number,
  argv: Ptr<CString>,
  letters: CText,
  options: struct_option,
  index: Ptr<number>,
): number {
  const reader = new OptionReader(count, argv, letters);
  const isLetter = (word: ByteString): boolean => word.length === 2 && reader.letters.includes(word[1]!);
  return nextOption(reader, (word) =>
    options === NULL || isLetter(word) ? undefined : reader.readName(options, index),
  );
}
