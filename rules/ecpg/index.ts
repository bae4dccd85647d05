import type { Rule } from "../rule.ts";

export const ecpgRules: readonly Rule[] = [];
