import type { Rule } from "../rule.ts";

export const oracleRules: readonly Rule[] = [];
