import { visible } from "./wording.ts";

/** HTML or XML that is safe to insert as it is. */
export interface Markup {
  readonly text: string;
}

export type Content = string | number | Markup | readonly Content[] | false | undefined;

function textOf(content: Content): string {
  if (content === false || content === undefined) return "";
  if (typeof content === "number") return String(content);
  if (typeof content === "string") return visible(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return "text" in content ? content.text : content.map(textOf).join("");
}

/** A template in which every string is escaped. */
export const markup = (parts: TemplateStringsArray, ...contents: Content[]): Markup => ({
  text: parts.reduce((text, part, at) => text + textOf(contents[at - 1]) + part),
});
