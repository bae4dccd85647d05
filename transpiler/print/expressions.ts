import { withOwnMargin } from "./comment-layout.ts";
import { messageLines, stringPieces } from "./long-texts.ts";
import { legalName, type ModuleNames } from "./names.ts";
import { quoteString, quoteTemplatePart, safeComment } from "./quoting.ts";
import type { TsExpr, TsNotes, TsParameter, TsStmt, TsType } from "./tree.ts";

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const SELF_CONTAINED = new Set<TsExpr["kind"]>(["name", "string", "member", "index", "call", "array", "template"]);

/** Starts a line that gets its statement's indentation once the formatter has chosen that. */
export const INDENT_MARK = "\u0002";

export const printKey = (key: string): string => (IDENTIFIER.test(key) ? key : quoteString(key));

const printComment = (comment: string): string => withOwnMargin(safeComment(comment), INDENT_MARK);

export function printNotesBefore(notes: TsNotes | undefined): string {
  return notes?.before?.map((comment) => `${printComment(comment)}\n`).join("") ?? "";
}

export const printNoteAfter = (notes: TsNotes | undefined): string =>
  notes?.after ? ` ${printComment(notes.after)}` : "";

/** Prints with brackets wherever they could matter; the formatter drops those that do not. */
export class ExpressionPrinter {
  readonly #names: ModuleNames;
  readonly #printBody: (body: readonly TsStmt[]) => string;
  #depth = 0;
  #mayBeInTypeArguments = false;

  constructor(names: ModuleNames, printBody: (body: readonly TsStmt[]) => string) {
    this.#names = names;
    this.#printBody = printBody;
  }

  type(type: TsType): string {
    switch (type.kind) {
      case "keyword":
        return type.text;
      case "named":
        return (typeof type.of === "string" ? type.of : this.#names.of(type.of)) + this.#typeArguments(type.args);
      case "typeof":
        return `typeof ${this.#names.of(type.of)}`;
      case "list":
        return `(${this.type(type.element)})[]`;
      case "tuple":
        return `[${type.elements.map((element) => this.type(element)).join(", ")}]`;
      case "union":
        return type.options.map((option) => `(${this.type(option)})`).join(" | ");
      case "function":
        return `(${this.parameters(type.parameters, true)}) => ${this.type(type.result)}`;
    }
  }

  parameters(parameters: readonly TsParameter[], inType = false): string {
    const print = ({ binding, type, rest }: TsParameter): string => {
      const name = inType ? legalName(binding.name) : this.#names.of(binding);
      return `${rest ? "..." : ""}${name}${type ? `: ${this.type(type)}` : ""}`;
    };
    return parameters.map(print).join(", ");
  }

  /** Safe as an operand of anything. */
  operand(expression: TsExpr): string {
    const text = this.expression(expression);
    return SELF_CONTAINED.has(expression.kind) || (expression.kind === "literal" && /^[A-Za-z]/.test(text))
      ? text
      : `(${text})`;
  }

  /** Safe in a list. */
  item(expression: TsExpr): string {
    return expression.kind === "binary" && expression.operator === ","
      ? this.operand(expression)
      : this.expression(expression);
  }

  expression(expression: TsExpr): string {
    if (this.#depth++ === 0) this.#mayBeInTypeArguments = false;
    const text = this.#expression(expression);
    this.#depth--;
    return text;
  }

  /** TypeScript reads `a << (n) > (b)` as a call with type arguments, unless a sign follows the `>`. */
  #binary({ left, operator, right }: Extract<TsExpr, { kind: "binary" }>): string {
    const leftText = this.operand(left);
    const before = this.#mayBeInTypeArguments;
    if (operator === "<<" || operator === "<") this.#mayBeInTypeArguments = true;
    const rightText = this.operand(right);
    if (operator === "<") this.#mayBeInTypeArguments = before;
    // The formatter may also break a long line after the `>`, which reads the same way.
    const mayOpen = (right.kind !== "literal" && rightText[0] === "(") || (leftText + rightText).length > 40;
    const needsSign = operator === ">" && before && mayOpen;
    return `${leftText} ${operator} ${needsSign ? `-(-${rightText})` : rightText}`;
  }

  #expression(expression: TsExpr): string {
    switch (expression.kind) {
      case "literal":
        return expression.text;
      case "string": {
        const pieces = stringPieces(expression.value);
        return pieces.length > 1 ? `(${pieces.join(" + ")})` : pieces[0]!;
      }
      case "template": {
        const { tag, parts, values } = expression;
        if (tag && expression.isMessage) {
          const lines = messageLines(
            parts,
            values.map((value) => this.expression(value)),
          );
          return `${this.operand(tag)}\`${lines.join(`\\\n${INDENT_MARK}  `)}\``;
        }
        // SQL keeps its lines; in other text, a line break reads best as `\n`.
        const quote = (part: string): string =>
          tag ? quoteTemplatePart(part) : quoteTemplatePart(part).replaceAll("\n", "\\n").replaceAll("\t", "\\t");
        const body = parts.map((part, at) => quote(part) + (values[at] ? `\${${this.expression(values[at])}}` : ""));
        const text = tag && !expression.verbatim ? body.join("").replaceAll("\n", `\n${INDENT_MARK}`) : body.join("");
        return `${tag ? this.operand(tag) : ""}\`${text}\``;
      }
      case "name":
        return this.#names.of(expression.binding);
      case "member": {
        const key = printKey(expression.name);
        return this.operand(expression.object) + (key === expression.name ? `.${key}` : `[${key}]`);
      }
      case "index":
        return `${this.operand(expression.object)}[${this.expression(expression.index)}]`;
      case "call":
        return `${this.operand(expression.callee)}${this.#typeArguments(expression.typeArgs)}(${this.#list(expression.args)})`;
      case "prefix":
        return `${expression.operator} ${this.operand(expression.operand)}`;
      case "postfix":
        return (
          this.operand(expression.operand) +
          (expression.type ? ` as ${this.type(expression.type)}` : expression.operator)
        );
      case "binary":
        return this.#binary(expression);
      case "conditional":
        return `${this.operand(expression.test)} ? ${this.operand(expression.whenTrue)} : ${this.operand(expression.whenFalse)}`;
      case "array":
        return `[${this.#list(expression.elements)}]`;
      case "object": {
        const properties = expression.properties.map(({ key, value, type, notes }) => {
          const text = type ? `${this.operand(value)} as ${this.type(type)}` : this.item(value);
          const after = notes?.after ? `${printNoteAfter(notes)}\n` : "";
          return `${printNotesBefore(notes)}${text === key && value.kind === "name" ? key : `${printKey(key)}: ${text}`},${after}`;
        });
        return expression.tall
          ? `{\n${properties.map((text) => text.replace(/\n?$/, "\n")).join("")}}`
          : `{ ${properties.join(" ")} }`;
      }
      case "arrow": {
        const { parameters, body } = expression;
        const printed = "kind" in body ? this.operand(body) : this.#printBody(body);
        return `${expression.async ? "async " : ""}(${this.parameters(parameters)}) => ${printed}`;
      }
    }
  }

  #list(items: readonly TsExpr[]): string {
    return items.map((item) => this.item(item)).join(", ");
  }

  #typeArguments(args: readonly TsType[] | undefined): string {
    return args?.length ? `<${args.map((arg) => this.type(arg)).join(", ")}>` : "";
  }
}
