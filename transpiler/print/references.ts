import type { Binding, TsExpr, TsParameter, TsPattern, TsStmt, TsType } from "./tree.ts";

export interface TreeVisitor {
  /** `as` tells a use that exists at run time from one that only the type checker sees. */
  use(binding: Binding, as: "value" | "type"): void;
  declare?(binding: Binding): void;
  /** Must call `visitInside`. `deferred` is set for a function, whose body does not run where it stands. */
  scope?(visitInside: () => void, deferred: boolean): void;
}

/** Walks a tree for its names. */
export class NameWalker {
  readonly #visitor: TreeVisitor;

  constructor(visitor: TreeVisitor) {
    this.#visitor = visitor;
  }

  statements(statements: readonly TsStmt[]): void {
    for (const statement of statements) this.#statement(statement);
  }

  #scope(visitInside: () => void, deferred = false): void {
    if (this.#visitor.scope) this.#visitor.scope(visitInside, deferred);
    else visitInside();
  }

  #block(statements: readonly TsStmt[] | undefined): void {
    if (statements) this.#scope(() => this.statements(statements));
  }

  #function(parameters: readonly TsParameter[], body: TsExpr | readonly TsStmt[]): void {
    this.#scope(() => {
      for (const { binding, type } of parameters) {
        this.#visitor.declare?.(binding);
        this.#type(type);
      }
      if ("kind" in body) this.#expression(body);
      else this.statements(body);
    }, true);
  }

  #type(type: TsType | undefined): void {
    if (!type || type.kind === "keyword") return;
    if (type.kind === "named" || type.kind === "typeof") {
      if (typeof type.of !== "string") this.#visitor.use(type.of, "type");
      if (type.kind === "named") type.args?.forEach((arg) => this.#type(arg));
    } else if (type.kind === "list") this.#type(type.element);
    else if (type.kind === "tuple") type.elements.forEach((element) => this.#type(element));
    else if (type.kind === "union") type.options.forEach((option) => this.#type(option));
    else [...type.parameters.map((parameter) => parameter.type), type.result].forEach((part) => this.#type(part));
  }

  #expression(expression: TsExpr | undefined): void {
    if (!expression) return;
    if (expression.kind === "name") return this.#visitor.use(expression.binding, "value");
    if (expression.kind === "arrow") return this.#function(expression.parameters, expression.body);
    if (expression.kind === "call") expression.typeArgs?.forEach((type) => this.#type(type));
    if (expression.kind === "postfix") this.#type(expression.type);
    if (expression.kind === "object") for (const { type } of expression.properties) this.#type(type);
    for (const part of partsOf(expression)) this.#expression(part);
  }

  #pattern({ keyword, targets }: TsPattern): void {
    for (const target of targets) {
      if (keyword && target.kind === "name") this.#visitor.declare?.(target.binding);
      else this.#expression(target);
    }
  }

  #statement(statement: TsStmt): void {
    if ("binding" in statement) this.#visitor.declare?.(statement.binding);
    switch (statement.kind) {
      case "expression":
        return this.#expression(statement.expression);
      case "variable":
        this.#type(statement.type);
        return this.#expression(statement.init);
      case "unpack":
        this.#pattern(statement.pattern);
        return this.#expression(statement.value);
      case "function":
        this.#type(statement.result);
        return this.#function(statement.parameters, statement.body);
      case "type":
        return this.#type(statement.type);
      case "interface":
        return [statement.base, ...statement.members.map(({ type }) => type)].forEach((type) => this.#type(type));
      case "class":
        if (statement.base) this.#visitor.use(statement.base, "value");
        [statement.layout, ...statement.fields].forEach((part) => this.#type(part?.type));
        for (const { init } of statement.fields) if (init) this.#expression(init);
        for (const { key, parameters, result, body } of statement.methods) {
          if (key !== "constructor") this.#type(result);
          this.#function(parameters, body);
        }
        return statement.layout && this.#expression(statement.layout.value);
      case "block":
        return this.#block(statement.body);
      case "labelled":
        return this.#statement(statement.body);
      case "if":
        this.#expression(statement.test);
        this.#block(statement.whenTrue);
        return this.#block(statement.whenFalse);
      case "while":
      case "do":
        this.#expression(statement.test);
        return this.#block(statement.body);
      case "for":
        return this.#scope(() => {
          if (statement.init) this.#statement(statement.init);
          this.#expression(statement.test);
          this.#expression(statement.step);
          this.#block(statement.body);
        });
      case "each":
        return this.#scope(() => {
          if (statement.pattern) this.#pattern(statement.pattern);
          else this.#visitor.declare?.(statement.item);
          this.#expression(statement.subject);
          this.#block(statement.body);
        });
      case "switch":
        this.#expression(statement.subject);
        return this.#scope(() => {
          for (const { test, body } of statement.cases) {
            this.#expression(test);
            this.statements(body);
          }
        });
      case "try":
        this.#block(statement.body);
        return this.#scope(() => {
          this.#visitor.declare?.(statement.caught);
          this.statements(statement.handler);
        });
      case "guarded":
        this.#block(statement.body);
        return this.#block(statement.finalizer);
      case "return":
      case "throw":
        return this.#expression(statement.value);
      case "break":
      case "continue":
      case "nothing":
        return;
    }
  }
}

/** The expressions directly inside one, apart from an arrow's body. */
export function partsOf(expression: TsExpr): readonly TsExpr[] {
  switch (expression.kind) {
    case "literal":
    case "string":
    case "name":
    case "arrow":
      return [];
    case "template":
      return expression.tag ? [expression.tag, ...expression.values] : expression.values;
    case "member":
      return [expression.object];
    case "index":
      return [expression.object, expression.index];
    case "call":
      return [expression.callee, ...expression.args];
    case "prefix":
    case "postfix":
      return [expression.operand];
    case "binary":
      return [expression.left, expression.right];
    case "conditional":
      return [expression.test, expression.whenTrue, expression.whenFalse];
    case "array":
      return expression.elements;
    case "object":
      return expression.properties.map(({ value }) => value);
  }
}
