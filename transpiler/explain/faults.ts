import { inferredDeclaration } from "../../rules/c/inferred-declaration.ts";
import { missingSymbol } from "../../rules/c/missing-symbol.ts";
import { syntaxError } from "../../rules/c/syntax-error.ts";
import { undeclaredName } from "../../rules/c/undeclared-name.ts";
import type { Finding, Rule } from "../../rules/rule.ts";
import { undeclaredHostVariable } from "../../rules/sql/undeclared-host-variable.ts";

const RULES: ReadonlySet<Rule> = new Set([
  inferredDeclaration,
  missingSymbol,
  syntaxError,
  undeclaredHostVariable,
  undeclaredName,
]);
const NAMED = /^(?:the (?:type|members of|host variable) |struct |union )?"?([A-Za-z_]\w*)"? (?:is|are|seems) /;
const BECAUSE = ", because ";

/** Whether a define may be what is wrong. */
export const isFault = ({ rule }: Finding): boolean => RULES.has(rule);

export const missingNameOf = ({ message }: Finding): string | undefined => NAMED.exec(message)?.[1];

export function faultKey({ rule, place: { file, line, column } }: Finding): string {
  return `${rule.id} ${(file.variantOf ?? file).path}:${line}:${column}`;
}

export const withCause = (message: string, cause: string): string => message + BECAUSE + cause;

/** The cause names lines of other files, so a baseline knows a finding without it. */
export const withoutCause = (message: string): string => message.replace(new RegExp(`${BECAUSE}.*:\\d+ .*`), "");
