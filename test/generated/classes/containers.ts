// Blocks that work on one container each. Most can use the runtime's; a few do what needs the generated class.
import type { Random } from "../random.ts";

interface Element {
  readonly type: string;
  /** From an `int`. */
  readonly of: (number: string) => string;
  /** Statements that change one. */
  readonly changes: readonly ((place: string) => string)[];
  readonly isOrdered?: true;
  readonly isScalar?: true;
}

const STEPS = [
  (at: string) => `${at} += 200;`,
  (at: string) => `${at}++;`,
  (at: string) => `--${at};`,
  (at: string) => `bump(${at});`,
];
const number = (type: string, factor: string): Element => ({
  type,
  of: (value) => `(${type})((${value}) * ${factor})`,
  changes: STEPS,
  isOrdered: true,
  isScalar: true,
});

const ELEMENTS: readonly Element[] = [
  number("int", "3"),
  number("unsigned char", "51"),
  number("short", "8191"),
  number("unsigned", "900000000u"),
  number("long", "3000000000000001L"),
  number("double", "0.3"),
  number("float", "0.1"),
  {
    type: "string",
    of: (value) => `word(${value})`,
    changes: [(at) => `${at} += "!";`, (at) => `bump(${at});`, (at) => `${at}[0] = 'z';`],
    isOrdered: true,
    isScalar: true,
  },
  {
    type: "Row",
    of: (value) => `rowOf(${value})`,
    changes: [(at) => `${at}.id++;`, (at) => `${at}.name += "?";`, (at) => `bump(${at}.id);`],
  },
  {
    type: "Item",
    of: (value) => `Item(${value})`,
    changes: [(at) => `${at}.note("n");`, (at) => `${at}.parts.push_back(4);`],
    isOrdered: true,
  },
  { type: "Item *", of: (value) => `new Item(${value})`, changes: [(at) => `${at}->note("p");`] },
  {
    type: "vector<char>",
    of: (value) => `vector<char>((${value}) % 3, 'c')`,
    changes: [(at) => `${at}.push_back('d');`],
  },
];

export const CONTAINER_HEADERS = ["stdio.h", "string.h", "algorithm", "list", "map", "set", "string", "vector"];

/** `Item`'s order has ties, and counts its calls. `Loose` is no strict order. */
export function containerPrelude(random: Random): string {
  const destructor = random.pick([
    "",
    "",
    "~Item() {}",
    "virtual ~Item() {}",
    '~Item() { if (rank == 3) puts("drop"); }',
  ]);
  return `using namespace std;
static int comparisons;
static string word(int n) { return string(1 + n % 2, 'a' + n % 7); }
struct Row { int id; string name; ${random.oneIn(2) ? "char code[3];" : ""} };
static Row rowOf(int n) { Row row = { n % 5, word(n) }; return row; }
class Item {
public:
  int rank; string notes; vector<signed char> parts;
  Item(${random.oneIn(4) ? "int n = 9" : ") : rank(9) {}\n  Item(int n"}) : rank(n % 6), notes(word(n)) {}
  ${destructor}
  void note(const string &more) { notes += more; }
  bool operator<(const Item &other) const { comparisons++; return rank < other.rank; }
};
struct Loose { bool operator()(const int &a, const int &b) const { comparisons++; return a % 5 < b % 7; } };
struct ByRank { bool operator()(const Item &a, const Item &b) const { return a.rank > b.rank; } };
static bool byId(${random.oneIn(2) ? "Row a, Row b" : "const Row &a, const Row &b"}) { comparisons++; return a.id < b.id; }
template <class T> void bump(T &value) { value = value + value; }
static void show(long n) { printf("%ld ", n); }
static void show(int n) { printf("%d ", n); }
static void show(unsigned n) { printf("%u ", n); }
static void show(double n) { printf("%.12g ", n); }
static void show(const string &text) { printf("%s ", text.c_str()); }
static void show(const Row &row) { printf("%d%s ", row.id, row.name.c_str()); }
static void show(const Item &item) { printf("%d%s%d ", item.rank, item.notes.c_str(), (int)item.parts.size()); }
static void show(const Item *item) { if (item) show(*item); }
static void show(const vector<char> &chars) { printf("(%d) ", (int)chars.size()); }
`;
}

type Steps = readonly (readonly [weight: number, make: () => string | undefined])[];

class Block {
  readonly #random: Random;
  readonly #element: Element;

  constructor(random: Random) {
    this.#random = random;
    this.#element = random.pick(ELEMENTS);
  }

  #value(from = String(this.#random.below(20))): string {
    return this.#element.of(from);
  }

  #change(place: string): string {
    return this.#random.pick(this.#element.changes)(place);
  }

  #loop(body: string): string {
    const random = this.#random;
    const step = random.pick(["++it", "it++"]);
    return random.oneIn(3)
      ? `{ All::iterator it; for (it = all.begin(); it != all.end(); ${step}) { ${body} } }`
      : `for (All::iterator it = all.begin(); it != all.end(); ${step}) { ${body} }`;
  }

  #written(type: string, fill: string, shown: string, steps: Steps): string {
    const random = this.#random;
    const holder = random.pick([
      "All all;",
      "static All all;",
      "All &all = *new All;",
      "struct Owner { int id; All all; } owner; All &all = owner.all;",
      'struct Owner { char code[2]; All all; } owner; memcpy(owner.code, "ab", 2); All &all = owner.all;',
    ]);
    const refill = `for (int n = 0; n < ${random.pick([4, 9, 40])}; n++) ${fill}`;
    const show = `${this.#loop(shown)} printf("%d %d\\n", (int)all.size(), comparisons);`;
    const common: Steps = [
      [1, () => `{ All other(all); all.clear(); show((int)all.empty()); all = other; other.clear(); }`],
      [1, () => "all = all;"],
      [
        2,
        () =>
          `{ struct Walk { All::iterator at; ${random.oneIn(3) ? "char code[2];" : ""} static All::iterator after(All::iterator it) { return ++it; } } walk, other; walk.at = all.begin(); other = walk; ++walk.at; All::iterator it = Walk::after(other.at); show(it == walk.at); ${shown} }`,
      ],
      [1, () => `{ All::iterator it = all.end(); while (it != all.begin()) { --it; ${shown} } }`],
    ];
    const body = random.several(
      3,
      6,
      () => `if (all.size() < 4) ${refill}\n${random.make([...steps, ...common])}\n${show}`,
    );
    return `{\ntypedef ${type} All;\n${holder}\n${body.join("\n")}\n}`;
  }

  #ofSequences(): Steps {
    return [
      [2, () => `${this.#change("all.front()")} show(all.back()); all.pop_back();`],
      [1, () => "all.push_back(all.front());"],
      [2, () => this.#loop(this.#change("(*it)"))],
      [1, () => this.#loop(`${this.#change("all.front()")} show(*it);`)],
      [
        2,
        () =>
          "{ int n = 0; for (All::iterator it = all.begin(); it != all.end();) if (n++ % 3) ++it; else it = all.erase(it); }",
      ],
      [2, () => `{ All::iterator it = all.begin(); show(*it++); show(*all.insert(it, ${this.#value()})); }`],
    ];
  }

  vector(): string {
    const { type, isOrdered, isScalar } = this.#element;
    const sortedBy =
      type === "Row"
        ? ", byId"
        : !isOrdered
          ? undefined
          : this.#random.oneIn(2)
            ? ""
            : type === "Item"
              ? ", ByRank()"
              : `, greater<${type}>()`;
    return this.#written(`vector<${type} >`, `all.push_back(${this.#value("n * 7 % 19")});`, "show(*it);", [
      ...this.#ofSequences(),
      [3, () => `{ int at = 1; ${this.#change("all[at]")} all[at + 1] = all[at]; ${this.#change("all[2]")} }`],
      [1, () => `{ int at = 0; ${this.#change("all[at++]").replace(/^all\[at\+\+\]\[0\]/, "all[at][0]")} show(at); }`],
      [1, () => `for (size_t at = 0; at < all.size(); at++) show(all${this.#random.pick(["[at]", ".at(at)"])});`],
      [2, () => `{ ${type} &held = all[1]; ${this.#change("held")} all[1] = all[0]; show(held); }`],
      [1, () => `{ ${type} &held = all[0]; reverse(all.begin(), all.end()); show(held); }`],
      [1, () => `{ ${type} *at = &all[1]; at++; show(at[-1]); show((int)(all.end() - all.begin())); }`],
      [
        4,
        () =>
          sortedBy === undefined
            ? undefined
            : `sort(all.begin()${this.#random.pick(["", " + 1"])}, all.end()${sortedBy});`,
      ],
      [
        1,
        () =>
          `all.resize(${this.#random.below(7)}, ${this.#value()}); all.reserve(9); all.push_back(${this.#value()});`,
      ],
      [1, () => `all.assign(2, ${this.#value()}); ${this.#change("all[0]")}`],
      [1, () => "all.erase(all.begin() + 1, all.begin() + 3);"],
      [2, () => (isScalar ? `show((int)(find(all.begin(), all.end(), ${this.#value()}) - all.begin()));` : undefined)],
      [
        1,
        () =>
          isScalar && type !== "string" && this.#random.oneIn(2)
            ? `memset(&all[0], 0, 2 * sizeof(${type}));`
            : undefined,
      ],
    ]);
  }

  list(): string {
    const { type, isScalar } = this.#element;
    return this.#written(
      `list<${type} >`,
      `all.push_${this.#random.pick(["back", "front"])}(${this.#value("n * 7 % 19")});`,
      "show(*it);",
      [
        ...this.#ofSequences(),
        [2, () => `{ ${type} &held = all.back(); all.pop_front(); all.reverse(); ${this.#change("held")} }`],
        [2, () => (isScalar ? `all.sort(); all.remove(${this.#value()});` : undefined)],
      ],
    );
  }

  tree(): string {
    const random = this.#random;
    const key = random.pick(ELEMENTS.filter(({ isOrdered }) => isOrdered));
    const [isMap, isMulti] = [!random.oneIn(3), random.oneIn(3)];
    const isLoose = key.type === "int" && random.oneIn(2);
    const order = isLoose
      ? ", Loose"
      : random.oneIn(4)
        ? key.type === "Item"
          ? ", ByRank"
          : `, greater<${key.type}>`
        : "";
    const someKey = (from = String(random.below(20))): string => key.of(from);
    const entry = (from?: string): string => {
      const parts = `${someKey(from)}, ${this.#value(from && "n")}`;
      if (!isMap) return someKey(from);
      return `${random.pick(["make_pair", "All::value_type", `pair<${key.type}, ${this.#element.type} >`])}(${parts})`;
    };
    const shown = isMap ? "show(it->first); show((*it).second);" : "show(*it);";
    const ofMap = (make: () => string) => (): string | undefined => (isMap && !isMulti ? make() : undefined);
    const isNumber = this.#element.isScalar && this.#element.type !== "string";
    const type = `${isMulti ? "multi" : ""}${isMap ? `map<${key.type}, ${this.#element.type}` : `set<${key.type}`}${order} >`;
    return this.#written(type, `all.insert(${entry("n * 7 % 19")});`, shown, [
      [
        3,
        () =>
          `{ All::iterator it = all.${random.pick(["find", "lower_bound", "upper_bound"])}(${someKey()}); if (it != all.end()) { ${shown} } }`,
      ],
      [2, () => `show((int)all.count(${someKey()}));${isLoose ? "" : ` show((int)all.erase(${someKey()}));`}`],
      [
        2,
        () =>
          "{ int n = 0; for (All::iterator it = all.begin(); it != all.end();) if (n++ % 3) ++it; else all.erase(it++); }",
      ],
      [
        2,
        () =>
          isLoose
            ? undefined
            : `{ pair<All::iterator, All::iterator> range = all.equal_range(${someKey()}); for (All::iterator it = range.first; it != range.second; ++it) { ${shown} } }`,
      ],
      [
        2,
        () =>
          isMulti
            ? undefined
            : `{ pair<All::iterator, bool> added = all.insert(${entry()}); All::iterator it = added.first; ${shown} show(added.second); }`,
      ],
      [2, () => (isMap ? this.#loop(this.#change("it->second")) : undefined)],
      [4, ofMap(() => `all[${someKey()}] = ${this.#value()}; show(all[${someKey()}]);`)],
      [
        3,
        ofMap(
          () =>
            `{ ${this.#element.type} &held = all[${someKey()}]; held = ${this.#value()}; all[${someKey()}]; ${this.#change("held")} }`,
        ),
      ],
      [2, ofMap(() => (isNumber ? `all[${someKey()}] = all.size(); all[${someKey()}] += all[${someKey()}];` : ""))],
    ]);
  }
}

export const containerBlock = (random: Random): string =>
  new Block(random)[random.pick(["vector", "vector", "list", "tree", "tree"] as const)]();
