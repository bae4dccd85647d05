import type { Context } from "../rewrite/context.ts";
import type { TranslatedStatement } from "../rewrite/statement.ts";
export function translateBlock(context: Context): TranslatedStatement {
  return context.reader.refuse("PL/SQL");
}
