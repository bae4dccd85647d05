import type { Rule } from "../rule.ts";

export const procRules: readonly Rule[] = [];
