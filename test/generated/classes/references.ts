// A class with plain fields, and functions that take references to what they, or their other arguments, may change.
import type { Random } from "../random.ts";

interface Scalar {
  readonly type: string;
  readonly values: readonly string[];
  readonly more: string;
}

const SCALARS: readonly Scalar[] = [
  { type: "int", values: ["1", "20", "'c'"], more: "7" },
  { type: "unsigned char", values: ["250", "300", "3"], more: "100" },
  { type: "double", values: ["0.5", "2"], more: "0.25" },
  { type: "string", values: ['"a"', 'string("bc")'], more: '"+"' },
];

/** The declarations, and a block that uses them. */
export function referenceScene(random: Random, id: number): { declarations: string; block: string } {
  const { type, values, more } = random.pick(SCALARS);
  const [owner, derived, global, pointer, shared] = ["Owner", "Derived", "global", "pointer", "shared"].map(
    (name) => name + id,
  );
  const functions: string[] = [];
  const value = (): string => random.pick(values);
  const action = (inMethod: boolean): string =>
    random.make([
      [6, () => `show(${random.pick(["a", "b"])});`],
      [2, () => `${global} += ${more};`],
      [1, () => `*${pointer} += ${more};`],
      [
        2,
        () =>
          `${inMethod ? "" : `${shared}->`}${random.pick(["first", "second"])} ${random.pick([`+= ${more}`, "= a"])};`,
      ],
      [1, () => `b += ${more};`],
      [1, () => (random.oneIn(3) ? `kept${id} = &a;` : undefined)],
      [
        2,
        () =>
          functions.length > 0 ? `show(${random.pick(functions)}(${random.pick(["a", global, "b"])}, b));` : undefined,
      ],
    ]);
  const body = (inMethod: boolean): string =>
    `{ ${random.several(1, 3, () => action(inMethod)).join(" ")} ${random.oneIn(2) ? "show(a);" : ""} return ${random.pick([global, `${shared}->first`, "b"])}; }`;
  const signature = (name: string, result = random.oneIn(2) ? type : `const ${type} &`): string =>
    `${result} ${name}(const ${type} &a, ${type} &b)`;
  const free = random.several(1, 3, (at) => {
    const text = `static ${signature(`take${id}_${at}`)} ${body(false)}`;
    functions.push(`take${id}_${at}`);
    return text;
  });
  const virtual = random.pick(["", "virtual "]);
  const declarations = `struct ${owner} {
  ${type} first, second; bool isSet;
  ${owner}(const ${type} &a, const ${type} &b) : first(a), second(b), isSet(false) { ${random.oneIn(4) ? "show(kind());" : ""} }
  ${virtual}int kind() const { return 1; }
  const ${type} &get() const { return first; }
  ${type} &other() { return second; }
  void set(const ${type} &a) { first = a; isSet = true; }
  ${virtual}${signature("work", type)};
};
struct ${derived} : ${owner} {
  ${derived}(const ${type} &a) : ${owner}(a, ${value()}) {}
  int kind() const { return 2; }
  ${signature("work", type)};
};
static ${type} ${global} = ${values[0]}, *${pointer};
static const ${type} *kept${id};
static ${owner} *${shared};
${free.join("\n")}
${[owner, derived].map((name) => `${signature(`${name}::work`, type)} ${body(true)}`).join("\n")}`;

  const byValue = `struct Pair${id} { ${type} x; Row row; int n() const { return 1; } };
static Pair${id} *last${id};
static void look${id}(Pair${id} copy) { ${random.pick(["", "", `copy.x += ${more};`, `last${id}->x += ${more};`, `last${id}->row.id++;`, `*last${id} = Pair${id}();`, `bump(last${id}->x);`])} show(copy.x); show(copy.row); }
static void fill${id}(${type} &target, int turn) { target += ${more}; if (turn > 1) throw turn; }`;
  const place = (): string =>
    random.pick(["local", "local", "spare", global!, "own.first", `${shared}->second`, `*${pointer}`]);
  const given = (): string =>
    random.make([
      [6, place],
      [2, value],
      [2, () => "own.get()"],
      [1, () => `(own.isSet ? ${place()} : ${place()})`],
    ]);
  const call = (): string =>
    `${random.pick([...functions, "own.work", `${shared}->work`])}(${given()}, ${random.oneIn(2) ? "spare" : place()})`;
  const steps = random.several(2, 5, () =>
    random.make([
      [6, () => `show(${call()}); kept${id} = 0;`],
      [2, () => `{ Pair${id} pair = { local, rowOf(2) }; last${id} = &pair; look${id}(pair); show(pair.x); }`],
      [1, () => `{ ${type} own = local; fill${id}(own, 1); show(own); }`],
      [1, () => `try { fill${id}(${random.pick([global, "spare"])}, 2); } catch (int) {}`],
      [2, () => `own.set(${given()});`],
      [1, () => `own.other() += ${more};`],
      [1, () => `{ const ${type} &held = own.get(); own.set(${value()}); show(held); }`],
      [
        1,
        () =>
          `show(${random.pick(functions)}(local, spare)); local += ${more}; if (kept${id} == &local) show(*kept${id}); kept${id} = 0;`,
      ],
    ]),
  );
  const block = `{
${type} local = ${value()}, spare = ${value()};
${owner} own(local, ${global});
${shared} = ${random.pick(["&own", `new ${derived}(local)`])};
${pointer} = ${random.pick([`new ${type}(${value()})`, `new ${type}()`, "&local", `&${global}`, "&own.first"])};
${steps.join("\n")}
show(local); show(spare); show(${global}); show(own.first); show(${shared}->second); show(${shared}->kind()); puts("");
}`;
  return { declarations: `${declarations}\n${byValue}`, block };
}
