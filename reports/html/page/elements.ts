export type Child = Node | string | false | undefined;

/** Strings become text nodes, so nothing from the sources is ever read as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children) if (child) made.append(child);
  return made;
}

export const badge = (status: string): HTMLElement => element("span", { className: `badge ${status}` }, status);

export const addressOf = (view: string, parameters: Record<string, string>): string =>
  `#${view}?${new URLSearchParams(parameters).toString()}`;

export const figure = (value: number): string => value.toLocaleString("en");

/** A rule's text, with its `code` spans. */
export const prose = (text: string): Child[] =>
  text.split("`").map((part, at) => (at % 2 === 1 ? element("code", {}, part) : part));
