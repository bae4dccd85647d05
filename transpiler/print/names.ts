import { NameWalker } from "./references.ts";
import type { Binding, TsModule } from "./tree.ts";

const RESERVED = new Set(
  (
    "arguments async await break case catch class const continue debugger default delete do else enum eval export " +
    "extends false finally for function if implements import in instanceof interface let new null package private " +
    "protected public return static super switch this throw true try typeof undefined var void while with yield " +
    "any bigint boolean never number object string symbol unknown infer keyof readonly unique using intrinsic " +
    "Array BigInt Boolean Infinity Math NaN Number Object Promise String globalThis require exports"
  ).split(" "),
);

export function legalName(wanted: string): string {
  const name = wanted.replace(/[^\p{ID_Continue}$]/gu, "_").replace(/^(?![\p{ID_Start}_$])/u, "_");
  return RESERVED.has(name) ? `${name}_` : name;
}

function freeName(wanted: string, taken: Set<string>): string {
  const base = legalName(wanted);
  let name = base;
  for (let suffix = 2; taken.has(name); suffix++) name = `${base}_${suffix}`;
  taken.add(name);
  return name;
}

interface NameScope {
  readonly declared: Set<Binding>;
  /** Used inside, and declared further out. */
  readonly free: Set<Binding>;
  readonly inner: NameScope[];
}

/** Gives each binding that a module mentions a name that hides nothing the module needs. */
export class ModuleNames {
  readonly #names = new Map<Binding, string>();
  /** What it imports, and whether for more than a type. */
  readonly imports = new Map<Binding, boolean>();

  constructor(module: TsModule) {
    const top: NameScope = { declared: new Set(), free: new Set(), inner: [] };
    const values = new Set<Binding>();
    let current = top;
    new NameWalker({
      declare: (binding) => void current.declared.add(binding),
      use(binding, as) {
        current.free.add(binding);
        if (as === "value") values.add(binding);
      },
      scope(visitInside) {
        const [outer, inner] = [current, { declared: new Set<Binding>(), free: new Set<Binding>(), inner: [] }];
        outer.inner.push((current = inner));
        visitInside();
        current = outer;
        for (const binding of inner.declared) inner.free.delete(binding);
        for (const binding of inner.free) outer.free.add(binding);
      },
    }).statements(module.body);

    const taken = new Set<string>();
    for (const binding of top.declared) this.#names.set(binding, freeName(binding.name, taken));
    for (const binding of top.free) {
      if (top.declared.has(binding)) continue;
      if (binding.home === undefined) throw new Error(`${binding.name} is used outside its scope in ${module.path}`);
      this.#names.set(binding, freeName(binding.name, taken));
      this.imports.set(binding, values.has(binding));
    }
    for (const scope of top.inner) this.#nameLocals(scope);
  }

  of(binding: Binding): string {
    return this.#names.get(binding)!;
  }

  #nameLocals(scope: NameScope): void {
    if (scope.declared.size > 0) {
      const taken = new Set([...scope.free].map((binding) => this.of(binding)));
      for (const binding of scope.declared) this.#names.set(binding, freeName(binding.name, taken));
    }
    for (const inner of scope.inner) this.#nameLocals(inner);
  }
}
