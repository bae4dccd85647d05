import type { Rule } from "../rule.ts";

export const sourceRules: readonly Rule[] = [];
