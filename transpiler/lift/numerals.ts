import * as ts from "../print/build.ts";
import type { TsExpr, TsModule } from "../print/tree.ts";
import { replaceBody, rewrite } from "./tree-walk.ts";

/** A double holds any number of up to 15 digits. */
const TOO_PRECISE = /^(?=(\.?\d){16})[\d.]+(e[-+]?\d+)?$/i;

const shortest = (part: TsExpr): TsExpr | undefined =>
  part.kind === "literal" && TOO_PRECISE.test(part.text) ? ts.literal(Number(part.text)) : undefined;

/** Writes each number with no more digits than its value has. */
export function trimNumerals(module: TsModule): void {
  replaceBody(module, rewrite(module.body, { replace: shortest }));
}
