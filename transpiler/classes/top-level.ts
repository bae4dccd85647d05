import { NameWalker } from "../print/references.ts";
import type { Binding, TsExpr, TsModule, TsNotes, TsStmt } from "../print/tree.ts";
import { visitExpressions, visitStatements } from "../tidy/tree-walk.ts";

export const bindingOf = (statement: TsStmt): Binding | undefined =>
  "binding" in statement ? statement.binding : undefined;

/** The bindings of other top-level statements that one needs at run time. */
export interface Uses {
  /** Needed while its module loads. */
  readonly eager: Set<Binding>;
  readonly all: Set<Binding>;
}

const isOfTree = ({ home }: Binding): boolean => typeof home === "object";

export function usesOf(statement: TsStmt): Uses {
  const uses: Uses = { eager: new Set(), all: new Set() };
  // A shape's function runs as soon as a global of that struct is made.
  const callee = statement.kind === "variable" && statement.init?.kind === "call" ? statement.init.callee : undefined;
  let deferred = callee?.kind === "name" && callee.binding.name === "shape" && !isOfTree(callee.binding) ? -1 : 0;
  new NameWalker({
    use(binding, as) {
      if (as === "type" || !isOfTree(binding) || binding === bindingOf(statement)) return;
      uses.all.add(binding);
      if (deferred <= 0) uses.eager.add(binding);
    },
    scope(visitInside, isFunction) {
      deferred += Number(isFunction);
      visitInside();
      deferred -= Number(isFunction);
    },
  }).statements([statement]);
  return uses;
}

const ASSIGNS = /^([-+*/%&|^]|<<|>>>?|\*\*|&&|\|\||\?\?)?=$/;

/** Whether it assigns a variable of a module, which only code in that module can. */
export function assignsOutside(statement: TsStmt, module: TsModule): boolean {
  let found = false;
  const note = (target: TsExpr): void =>
    void (found ||= target.kind === "name" && isOfTree(target.binding) && target.binding.home !== module);
  const notePatterns = (part: TsStmt): void => void ("pattern" in part && part.pattern?.targets.forEach(note));
  visitStatements([statement], notePatterns);
  visitExpressions([statement], (part) => {
    if (part.kind === "binary" && ASSIGNS.test(part.operator))
      (part.left.kind === "array" ? part.left.elements : [part.left]).forEach(note);
    else if ((part.kind === "prefix" || part.kind === "postfix") && /^(\+\+|--)$/.test(part.operator))
      note(part.operand);
    else if (part.kind === "arrow" && !("kind" in part.body)) visitStatements(part.body, notePatterns);
  });
  return found;
}

/** The top-level statements of all modules, as they are moved about. */
export class TopLevel {
  readonly modules: TsModule[];
  readonly #homes = new Map<TsStmt, TsModule>();
  readonly #headed = new Set<TsModule>();
  readonly #declarations = new Map<Binding, TsStmt[]>();

  constructor(modules: TsModule[]) {
    this.modules = modules;
    for (const module of modules) for (const statement of module.body) this.#note(statement, module);
  }

  #note(statement: TsStmt, module: TsModule): void {
    const binding = bindingOf(statement);
    this.#homes.set(statement, module);
    if (!binding) return;
    binding.home = module;
    this.#declarations.set(binding, [...this.declaring(binding), statement]);
  }

  get statements(): TsStmt[] {
    return [...this.#homes.keys()];
  }

  homeOf(statement: TsStmt): TsModule {
    return this.#homes.get(statement)!;
  }

  /** A struct is declared twice: as a type and as a value. */
  declaring(binding: Binding): readonly TsStmt[] {
    return this.#declarations.get(binding) ?? [];
  }

  valueOf(binding: Binding): TsStmt | undefined {
    return this.declaring(binding).find(({ kind }) => kind !== "type" && kind !== "interface");
  }

  remove(statement: TsStmt): void {
    const { body } = this.homeOf(statement);
    const binding = bindingOf(statement);
    body.splice(body.indexOf(statement), 1);
    this.#homes.delete(statement);
    if (binding)
      this.#declarations.set(
        binding,
        this.declaring(binding).filter((other) => other !== statement),
      );
  }

  /** Gives the notes that are the statement's own. What stands above the first function of a file, apart from it, stays. */
  removeLeavingHeading(statement: TsStmt): TsNotes | undefined {
    const module = this.homeOf(statement);
    const { before = [], after } = statement.notes ?? {};
    const own = before.lastIndexOf("") + 1;
    const isFirst = !this.#headed.has(module) && module.body.find(({ kind }) => kind === "function") === statement;
    const hasHeading = isFirst && before.slice(0, own).some((line) => line !== "");
    if (isFirst) this.#headed.add(module);
    this.remove(statement);
    if (hasHeading) this.add({ kind: "nothing", notes: { before: before.slice(0, own) } }, module, module.body[0]);
    return hasHeading ? { before: before.slice(own), after } : statement.notes;
  }

  add(statement: TsStmt, module: TsModule, before?: TsStmt): void {
    if (!this.modules.includes(module)) this.modules.push(module);
    const at = before ? module.body.indexOf(before) : -1;
    module.body.splice(at < 0 ? module.body.length : at, 0, statement);
    this.#note(statement, module);
  }

  replace(old: TsStmt, statement: TsStmt): void {
    if (statement === old) return;
    this.add(statement, this.homeOf(old), old);
    this.remove(old);
  }

  /** With all else that declares its name. */
  move(statement: TsStmt, module: TsModule, before?: TsStmt): void {
    const binding = bindingOf(statement);
    if (this.homeOf(statement) === module) return;
    for (const part of binding ? this.declaring(binding) : [statement]) {
      this.remove(part);
      this.add(part, module, before);
    }
  }
}
