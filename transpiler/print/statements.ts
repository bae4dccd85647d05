import type { Place } from "../../rules/place.ts";
import { ExpressionPrinter, printKey, printNoteAfter, printNotesBefore } from "./expressions.ts";
import { legalName, type ModuleNames } from "./names.ts";
import type { Binding, TsPattern, TsStmt } from "./tree.ts";

/** Stands before each statement that has a place. Quoting keeps the character out of everything else. */
export const PLACE_MARK = "\u0001";

const ONE_LINERS = new Set<TsStmt["kind"]>(["expression", "break", "continue", "return", "throw"]);

export class StatementPrinter {
  /** One for each mark, which holds its index. */
  readonly places: Place[] = [];
  readonly #names: ModuleNames;
  readonly #exported: ReadonlySet<Binding>;
  readonly #print: ExpressionPrinter;

  constructor(names: ModuleNames, exported: ReadonlySet<Binding>) {
    this.#names = names;
    this.#exported = exported;
    this.#print = new ExpressionPrinter(names, (body) => this.#block(body));
  }

  statements(statements: readonly TsStmt[]): string {
    return statements.map((statement) => this.#line(statement)).join("");
  }

  #mark({ place }: Pick<TsStmt, "place">): string {
    return place ? `${PLACE_MARK}${this.places.push(place) - 1}${PLACE_MARK}` : "";
  }

  #line(statement: TsStmt): string {
    const before = printNotesBefore(statement.notes);
    if (statement.kind === "nothing" && !statement.notes?.after) return before;
    const exported = "binding" in statement && this.#exported.has(statement.binding) ? "export " : "";
    return `${before}${this.#mark(statement)}${exported}${this.#statement(statement)}${printNoteAfter(statement.notes)}\n`;
  }

  #block(body: readonly TsStmt[]): string {
    return `{\n${this.statements(body)}}`;
  }

  #pattern({ keyword, targets }: TsPattern): string {
    return `${keyword ? `${keyword} ` : ""}${this.#print.expression({ kind: "array", elements: targets })}`;
  }

  #if(statement: Extract<TsStmt, { kind: "if" }>): string {
    const { whenTrue, whenFalse } = statement;
    const head = `if (${this.#print.expression(statement.test)}) `;
    const [only] = whenTrue;
    if (!whenFalse && whenTrue.length === 1 && ONE_LINERS.has(only!.kind) && !only!.notes?.before?.some(Boolean)) {
      return head + this.#line(only!).trim();
    }
    if (!whenFalse) return head + this.#block(whenTrue);
    const [chained] = whenFalse;
    const isChain = whenFalse.length === 1 && chained!.kind === "if" && !chained!.notes?.before?.length;
    if (!isChain || chained?.kind !== "if") return `${head}${this.#block(whenTrue)} else ${this.#block(whenFalse)}`;
    const braced = chained.whenFalse
      ? chained
      : { ...chained, whenTrue: [...chained.whenTrue, { kind: "nothing" } as const] };
    return `${head}${this.#block(whenTrue)} else ${this.#mark(chained)}${this.#if(braced)}`;
  }

  #class({ binding, base, fields, layout, methods }: Extract<TsStmt, { kind: "class" }>): string {
    const print = this.#print;
    const declared = fields.map(({ key, type, init, notes }) => {
      const typed = printKey(key) + (type ? `: ${print.type(type)}` : "");
      return `${printNotesBefore(notes)}${init ? `${typed} = ${print.item(init)}` : `${layout ? "declare " : ""}${typed}`};${printNoteAfter(notes)}\n`;
    });
    const defined = methods.map((method) => {
      const modifiers = `${method.isStatic ? "static " : ""}${method.async ? "async " : ""}`;
      const result = method.key === "constructor" ? "" : `: ${print.type(method.result)}`;
      const signature = `${printKey(method.key)}(${print.parameters(method.parameters)})${result}`;
      return `\n${printNotesBefore(method.notes)}${this.#mark(method)}${modifiers}${signature} ${this.#block(method.body)}\n`;
    });
    const laidOut = layout
      ? `\nstatic readonly layout: ${print.type(layout.type)} = ${print.item(layout.value)};\n`
      : "";
    const heritage = base ? ` extends ${this.#names.of(base)}` : "";
    return `class ${this.#names.of(binding)}${heritage} {\n${declared.join("")}${laidOut}${defined.join("")}}`;
  }

  #statement(statement: TsStmt): string {
    const print = this.#print;
    switch (statement.kind) {
      case "expression": {
        const text = print.expression(statement.expression);
        return statement.expression.kind === "object" ? `(${text});` : `${text};`;
      }
      case "variable": {
        const { keyword, binding, type, init } = statement;
        return `${keyword} ${this.#names.of(binding)}${type ? `: ${print.type(type)}` : ""}${init ? ` = ${print.item(init)}` : ""};`;
      }
      case "unpack":
        return `${this.#pattern(statement.pattern)} = ${print.item(statement.value)};`;
      case "function": {
        const { binding, parameters, result, body } = statement;
        const signature = `${this.#names.of(binding)}(${print.parameters(parameters)}): ${print.type(result)}`;
        return `${statement.async ? "async " : ""}function ${signature} ${this.#block(body)}`;
      }
      case "type":
        return `type ${this.#names.of(statement.binding)} = ${print.type(statement.type)};`;
      case "interface": {
        const members = statement.members
          .map(
            ({ key, type, notes }) =>
              `${printNotesBefore(notes)}${printKey(key)}: ${print.type(type)};${printNoteAfter(notes)}\n`,
          )
          .join("");
        const base = statement.base ? ` extends ${print.type(statement.base)}` : "";
        return `interface ${this.#names.of(statement.binding)}${base} {\n${members}}`;
      }
      case "class":
        return this.#class(statement);
      case "block":
        return this.#block(statement.body);
      case "labelled":
        return `${legalName(statement.label)}: ${this.#statement(statement.body)}`;
      case "if":
        return this.#if(statement);
      case "while":
        return `while (${print.expression(statement.test)}) ${this.#block(statement.body)}`;
      case "do":
        return `do ${this.#block(statement.body)} while (${print.expression(statement.test)});`;
      case "for": {
        const [test, step] = [statement.test, statement.step].map((part) => (part ? print.expression(part) : ""));
        return `for (${statement.init ? this.#statement(statement.init) : ";"} ${test}; ${step}) ${this.#block(statement.body)}`;
      }
      case "each": {
        const { async, item, pattern, subject, body } = statement;
        const head = pattern ? this.#pattern(pattern) : `const ${this.#names.of(item)}`;
        return `for ${async ? "await " : ""}(${head} of ${print.item(subject)}) ${this.#block(body)}`;
      }
      case "switch": {
        const cases = statement.cases.map(({ test, body, notes }) => {
          const head = test ? `case ${print.expression(test)}` : "default";
          return `${printNotesBefore(notes)}${head}:${printNoteAfter(notes)}\n${this.statements(body)}`;
        });
        return `switch (${print.expression(statement.subject)}) {\n${cases.join("")}}`;
      }
      case "try":
        return `try ${this.#block(statement.body)} catch (${this.#names.of(statement.caught)}) ${this.#block(statement.handler)}`;
      case "guarded":
        return `try ${this.#block(statement.body)} finally ${this.#block(statement.finalizer)}`;
      case "break":
      case "continue":
        return `${statement.kind}${statement.label ? ` ${legalName(statement.label)}` : ""};`;
      case "return":
        return statement.value ? `return ${print.expression(statement.value)};` : "return;";
      case "throw":
        return `throw ${print.expression(statement.value)};`;
      case "nothing":
        return "";
    }
  }
}
