import type { Report } from "../rules/rule.ts";
import type { Translation, TranslationInput } from "./translation.ts";

export async function translate(input: TranslationInput, _report: Report): Promise<Translation> {
  Array.from(input.units, (unit) => unit.file);
  return { modules: [], programs: [] };
}
