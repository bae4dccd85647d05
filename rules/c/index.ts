import type { Rule } from "../rule.ts";

export const cRules: readonly Rule[] = [];
