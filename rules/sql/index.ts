import type { Rule } from "../rule.ts";
import { untranslatedSql } from "./untranslated.ts";

export const sqlRules: readonly Rule[] = [untranslatedSql];
