const words = (text: string): string[] => text.split(" ");

const INFIX = [...words("* / % + - << >> < <= > >= == != & ^ | && || = *= /= %= += -= <<= >>= &= ^= |= ,"), "? d :"];
const PREFIX = [...words("- + ! ~ * & ++ -- sizeof (char) (byte)"), "(char *)"];
const POSTFIX = words("++ -- [d] (d) .n .p .f .r .s ->n ->p ->f ->r ->s");

/** One of each type that `DECLARATIONS` has. */
const OPERANDS = words("m p pp s r rr f to_p to_s to_r to_f");
/** They end in a bracket, after which an operator could be taken for the start of a cast's operand. */
const BRACKETED = ["sizeof (int)", "sizeof (byte)", "sizeof (m)", "(m)", "_Alignof (long)"];

export const DECLARATIONS = String.raw`
  typedef unsigned char byte;
  typedef int (*function)(int);
  struct inner { int n; };
  struct row { int n, *p; function f; struct row *r; struct inner s; };
  static struct { int before[16], cells[64], *pointers[64]; struct row rows[64], *links[64]; } world;
  static int a, b, c, d, m, *p, *q, **pp;
  #define cell (world.cells[8])
  static struct row s, *r, **rr;
  static int f(int n) { return n * 3 + 1; }
  static int *to_p(int n) { return world.cells + n; }
  static struct row to_s(int n) { return world.rows[n]; }
  static struct row *to_r(int n) { return world.rows + n; }
  static function to_f(int n) { return f; }`;

const each = <T>(list: readonly string[], make: (item: string) => T[]): T[] => list.flatMap(make);

/** The ways to write one pair of operators, with operands of each type. C accepts some of them, or none. */
export type Spellings = readonly string[];

const unaryForms = [
  // A number may be added to an address, which must then stay inside its object.
  ...PREFIX.map((prefix) => (prefix === "&" ? ["cell", "s"] : OPERANDS).map((operand) => `${prefix} ${operand}`)),
  ...POSTFIX.map((postfix) => OPERANDS.map((operand) => `${operand} ${postfix}`)),
  ...BRACKETED.map((operand) => [operand]),
];

/** Pointers to different objects have no order and no distance, so `q` is only stored and tested for equality. */
const partnersFor = (infix: string): string[] => (["=", "==", "!="].includes(infix) ? ["a", "q"] : ["a"]);

/** Every pair of operators, in each order, with no brackets to say which goes first. */
export const PAIRS: readonly Spellings[] = [
  ...each(INFIX, (first) => INFIX.map((second) => [`a ${first} b ${second.replace("d", "m")} c`])),
  ...INFIX.map((infix) => [`a ? b ${infix} c : m`]),
  ...each(INFIX, (infix) =>
    unaryForms.flatMap((forms) => [
      each(partnersFor(infix), (partner) => forms.map((form) => `${form} ${infix} ${partner}`)),
      each(partnersFor(infix), (partner) => forms.map((form) => `${partner} ${infix} ${form}`)),
    ]),
  ),
  ...unaryForms.flatMap((forms) => [
    ...PREFIX.map((prefix) => forms.map((form) => `${prefix} ${form}`)),
    ...POSTFIX.map((postfix) => forms.map((form) => `${form} ${postfix}`)),
  ]),
];
