import type { PageSource } from "../data.ts";
import { align } from "./align.ts";
import { adviceOn, Code, headingsOf, type Side } from "./code.ts";
import { addressOf, badge, element } from "./elements.ts";
import { type Finding, STATUSES, type Store } from "./store.ts";

/** The browser lays out only the chunks that are on the screen. */
const LINES_IN_CHUNK = 200;
const LINE_HEIGHT = 19;

const isRoutine = ({ status }: Finding): boolean => status === "exact" || status === "emulated";

function callout(finding: Finding): HTMLElement {
  const { status, line, message, rule } = finding;
  const summary = element("summary", {}, badge(status), ` Line ${line}: ${message} `, element("code", {}, rule.id));
  const details = element(
    "details",
    { className: `callout ${status}${isRoutine(finding) ? " routine" : ""}` },
    summary,
  );
  details.addEventListener("toggle", () => details.append(...adviceOn(finding)), { once: true });
  return details;
}

/** Gives each line the colour of its most serious finding. */
function mark(code: Code, findings: readonly Finding[]): void {
  for (const { line, status, message } of findings.toSorted(
    (a, b) => STATUSES.indexOf(b.status) - STATUSES.indexOf(a.status),
  )) {
    const marked = code.lines.c[line];
    if (!marked) continue;
    marked.className = `line marked ${status}`;
    marked.title = `${status}: ${message}\n${marked.title}`.trim();
  }
}

function draw(code: Code, source: PageSource, findings: readonly Finding[]): HTMLElement {
  const panes = element("div", { className: "code" });
  let [chunk, height, next] = [panes, LINES_IN_CHUNK, 0];
  for (const row of align(source)) {
    if (height >= LINES_IN_CHUNK) [chunk, height] = [panes.appendChild(element("div", { className: "chunk" })), 0];
    chunk.append(code.row(row));
    height += Math.max(row.c[1] - row.c[0], row.typescript[1] - row.typescript[0]);
    chunk.style.containIntrinsicBlockSize = `auto ${height * LINE_HEIGHT}px`;
    const isLast = row.c[1] > source.lines.length;
    for (; next < findings.length && (isLast || findings[next]!.line < row.c[1]); next++)
      chunk.append(callout(findings[next]!));
  }
  mark(code, findings);
  return panes;
}

/** Lights a line's statement on both sides, and gives its legacy line. */
function select(code: Code, { module }: PageSource, side: Side, line: number): number {
  const links = module?.links ?? [];
  const starts = links.map(([own, legacy]) => (side === "c" ? legacy : own));
  const start = starts.reduce((nearest, it) => (it <= line && it > nearest ? it : nearest), 0);
  const legacyLine = links[starts.indexOf(start)]?.[1];
  const shown = side === "c" ? line : (legacyLine ?? 1);
  for (const lit of document.querySelectorAll(".line.selected")) lit.classList.remove("selected");
  for (let at = legacyLine ?? shown; at <= shown; at++) code.lines.c[at]?.classList.add("selected");
  links.forEach(([from, legacy], at) => {
    const to = legacy === legacyLine ? (links[at + 1]?.[0] ?? module!.lines.length + 1) : from;
    for (let own = from; own < to && module!.lines[own - 1] !== ""; own++)
      code.lines.typescript[own]?.classList.add("selected");
  });
  return shown;
}

function step(view: HTMLElement, direction: 1 | -1): void {
  const summaries = [
    ...view.querySelectorAll<HTMLElement>(
      view.classList.contains("all") ? ".callout > summary" : ".callout:not(.routine) > summary",
    ),
  ];
  const at = summaries.indexOf(view.querySelector(".current")!);
  const next = summaries.at(at < 0 && direction < 0 ? -1 : (at + direction) % summaries.length);
  summaries[at]?.classList.remove("current");
  next?.classList.add("current");
  next?.scrollIntoView({ block: "center" });
  next?.focus({ preventScroll: true });
}

function toolbar(view: HTMLElement, path: string): HTMLElement {
  const button = (key: string, label: string, direction: 1 | -1): HTMLElement =>
    element("button", { name: key, onclick: () => step(view, direction) }, `${label} `, element("kbd", {}, key));
  const all = element("input", {
    type: "checkbox",
    checked: view.classList.contains("all"),
    onchange: () => view.classList.toggle("all"),
  });
  return element(
    "div",
    { className: "toolbar" },
    element("h2", { tabIndex: -1 }, path),
    element("label", {}, all, " Show exact and emulated findings"),
    button("p", "Previous", -1),
    button("n", "Next finding", 1),
  );
}

export async function showFile(store: Store, view: HTMLElement, parameters: URLSearchParams): Promise<void> {
  const path = parameters.get("path") ?? "";
  if (!store.files.includes(path))
    return view.replaceChildren(element("h2", { tabIndex: -1 }, `This report has no file ${path}`));
  const source = await store.sourceOf(path);
  const code = new Code(source);
  const panes = draw(
    code,
    source,
    store.findings.filter(({ file }) => file === path),
  );
  panes.onclick = ({ target }) => {
    const line = (target as HTMLElement).closest<HTMLElement>(".line");
    if (!line) return;
    const shown = select(code, source, line.parentElement!.className as Side, Number(line.dataset["line"]));
    history.replaceState(null, "", addressOf("file", { path, line: String(shown) }));
  };
  view.replaceChildren(element("div", { className: "sticky" }, toolbar(view, path), headingsOf(path, source)), panes);
  const line = Number(parameters.get("line"));
  if (!code.lines.c[line]) return;
  select(code, source, "c", line);
  code.lines.c[line].scrollIntoView({ block: "center" });
}
