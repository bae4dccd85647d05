import { type Ask, ServerCatalog } from "../catalog/server-catalog.ts";
import { isMendable } from "../errors/mendable.ts";
import { withOwnSchema } from "../helpers/index.ts";
import type { Token } from "../syntax/scanner.ts";
import type { Span } from "../syntax/tree.ts";
import {
  comparesRows,
  conversionTo,
  mendExtreme,
  mendFunction,
  mendOperator,
  mendProduct,
  mendRange,
  mendUnion,
  mendValue,
} from "./mismatch.ts";
import { callStatement, callText, hasHolders, isBareFunction, matchCall } from "./routine.ts";
import { TokenText } from "./token-text.ts";

/** The fields of PostgreSQL's error that say what it refused and where. */
export interface ServerError {
  readonly code?: string;
  readonly message: string;
  readonly position?: string | number;
  readonly internalPosition?: string | number;
  readonly internalQuery?: string;
}

const OPERATOR_WORDS = ["IN", "NOT", "BETWEEN", "LIKE", "IS", "WHEN", "NULLIF"];

/**
 * Adds Oracle's implicit conversion at the place where the server refused a statement, or a block's body, for its
 * types. Undefined where the error has another cause. The result may meet a further error at another place.
 */
export async function mend(text: string, error: ServerError, ask: Ask): Promise<string | undefined> {
  if (!isMendable(error.code)) return undefined;
  const mended = await mendTokens(new TokenText(text), error, ask);
  return mended === undefined || withOwnSchema(mended) === withOwnSchema(text) ? undefined : withOwnSchema(mended);
}

async function mendTokens(source: TokenText, error: ServerError, ask: Ask): Promise<string | undefined> {
  const { code = "", message } = error;
  if (code === "42P18") {
    const parameter = /\$\d+/.exec(message)?.[0];
    const at = source.tokens.findIndex((token, index) => token.text === parameter && source.key(index + 1) !== "::");
    return at < 0 ? undefined : source.edited([[{ start: at, end: at + 1 }, (text) => `${text}::text`]]);
  }
  if (code === "42601") return error.position || error.internalPosition ? undefined : mendOutputs(source, ask);
  const at = error.position ? source.tokenAt(Number(error.position)) : placeInBody(source, error);
  const token = source.tokens[at];
  if (!token) return mendExecuted(source, error, ask);
  if (code.startsWith("22")) {
    const change = token.kind === "string" ? conversionTo(code === "22P02" ? "number" : "date") : undefined;
    return change && source.edited([[{ start: at, end: at + 1 }, change]]);
  }
  if (code === "42703") {
    const isFunction = await isBareFunction(source, at, ask);
    return isFunction ? source.edited([[{ start: at, end: at + 1 }, (name) => `${name}()`]]) : undefined;
  }
  if (code === "42846") return mendProduct(source, at, message);
  if (code === "0A000") return mendRange(source, at);
  if (code === "42804" ? source.key(source.name(at).end - 1) === "*" : comparesRows(source, at)) {
    // It brings the binder with it, which most programs never need.
    const { convertRows } = await import("./refit.ts");
    const catalog = new ServerCatalog(ask);
    return catalog.settled(() => convertRows(withOwnSchema(source.text), catalog));
  }
  if (code === "42804") return (await mendUnion(source, token, message)) ?? mendValue(source, at, message);
  if (token.kind === "symbol" || OPERATOR_WORDS.includes(token.key)) return mendOperator(source, at, message);
  if (source.key(source.name(at).end) !== "(") return undefined;
  if (["ORA", "PG_TEMP"].includes(token.key)) return mendFunction(source, at, message);
  return mendCall(source, at, message, ask);
}

/** A variable that must be converted cannot take an OUT value. The error does not say in which of a block's calls. */
async function mendOutputs(body: TokenText, ask: Ask): Promise<string | undefined> {
  const edits: (readonly [Span, () => string])[] = [];
  for (const start of body.tokens.keys()) {
    const [match] = body.key(start) === "CALL" ? await matchCall(body, start + 1, ask) : [];
    if (match && body.key(match.span.end) === ";" && !hasHolders(match))
      edits.push([{ start, end: match.span.end }, () => callStatement(match)]);
  }
  return edits.length > 0 ? body.edited(edits) : undefined;
}

/** The statement may stand between dollar quotes in a block, which executes it. */
async function mendExecuted(body: TokenText, error: ServerError, ask: Ask): Promise<string | undefined> {
  const { code, message, internalQuery, internalPosition } = error;
  const at = body.tokens.findIndex(({ text, value }) => text.startsWith("$sql$") && value === internalQuery);
  if (at < 0 || !internalQuery || !internalPosition) return undefined;
  const mended = await mendTokens(new TokenText(internalQuery), { code, message, position: internalPosition }, ask);
  return mended && body.edited([[{ start: at, end: at + 1 }, () => `$sql$${mended}$sql$`]]);
}

async function mendCall(source: TokenText, at: number, message: string, ask: Ask): Promise<string | undefined> {
  if (["MIN", "MAX"].includes(source.key(at))) return mendExtreme(source, at, message);
  const [match] = await matchCall(source, at, ask);
  if (!match)
    return /^(SUM|AVG|ABS|STDDEV\w*|VAR\w+|R?TRIM|EXTRACT|TO_CHAR|DATE_TRUNC|ATAN2)$/.test(source.key(at))
      ? mendFunction(source, at, message)
      : undefined;
  const { span } = match;
  if (source.key(span.end) === ";" && source.key(at - 1) === "CALL") {
    return source.edited([[{ start: at - 1, end: span.end }, () => callStatement(match)]]);
  }
  const statement = match.outputs.some(({ arg }) => arg)
    ? (assignmentAround(source, at) ?? choiceAround(source, at))
    : undefined;
  if (statement) {
    const [before, after] = [
      source.slice({ start: statement.start, end: at }),
      span.end < statement.end ? source.slice({ start: span.end, end: statement.end }) : "",
    ];
    return source.edited([[statement, () => callStatement(match, (result) => `${before} ${result} ${after}`)]]);
  }
  const isConverted = match.args.every(({ text, parameter }) => text.endsWith(`::${parameter.type}`));
  return isConverted ? undefined : source.edited([[span, () => callText(match)]]);
}

/** The PL/pgSQL assignment whose value holds the token at `at`, without its semicolon. */
function assignmentAround(source: TokenText, at: number): Span | undefined {
  const sign = source.tokens.findLastIndex(({ key }, index) => index < at && (key === ":=" || key === ";"));
  const end = source.tokens.findIndex(({ key }, index) => index > at && key === ";");
  if (source.key(sign) !== ":=" || end < 0) return undefined;
  let start = source.skipBack(sign);
  if (source.key(start) === "[") start--;
  while (source.key(start - 1) === ".") start -= 2;
  return { start, end };
}

/** The IF statement whose condition begins with the call at `at`, without its semicolon. */
function choiceAround(source: TokenText, at: number): Span | undefined {
  let start = at - 1;
  while (["(", "NOT"].includes(source.key(start))) start--;
  if (source.key(start) !== "IF") return undefined;
  let depth = 0;
  for (let position = start; position < source.tokens.length; position++) {
    if (source.key(position) === "IF") depth += source.key(position - 1) === "END" ? -1 : 1;
    if (depth === 0) return { start, end: position + 1 };
  }
  return undefined;
}

function isSame(ours: Token | undefined, theirs: Token): boolean {
  if (ours?.kind === "host") return theirs.kind === "host";
  return ours?.text === theirs.text || ["ORA PG_TEMP", "PERFORM SELECT"].includes(`${ours?.key} ${theirs.key}`);
}

/** Finds in a block's body the token that an error points to in one of its queries, which comes without its INTO. */
function placeInBody(body: TokenText, { internalQuery, internalPosition }: ServerError): number {
  if (!internalQuery || !internalPosition) return -1;
  const query = new TokenText(internalQuery);
  const wanted = query.tokenAt(Number(internalPosition));
  for (let start = 0; start < body.tokens.length; start++) {
    let position = start;
    let found = -1;
    const matches = query.tokens.slice(0, -1).every((token, index) => {
      if (index > 0 && body.key(position) === "INTO" && token.key !== "INTO") {
        position += body.key(position + 1) === "STRICT" ? 1 : 0;
        do position = body.operandAfter(position + 1).end;
        while (body.key(position) === ",");
      }
      if (index === wanted) found = position;
      return isSame(body.tokens[position++], token);
    });
    if (matches) return found;
  }
  return -1;
}

/** Has the server convert some text parameters, by their numbers, as Oracle would. */
export function convertParameters(text: string, kinds: ReadonlyMap<number, "date" | "number">): string {
  const source = new TokenText(text);
  return source.edited(
    source.tokens.flatMap((token, at) => {
      const change = token.kind === "host" ? conversionTo(kinds.get(Number(token.value))) : undefined;
      return change ? [[{ start: at, end: at + 1 }, change] as const] : [];
    }),
  );
}
