import { align } from "./align.ts";
import { adviceOn, Code, headingsOf } from "./code.ts";
import { addressOf, badge, element, figure } from "./elements.ts";
import { type Finding, STATUSES, type Store } from "./store.ts";

const PAGE = 100;
const MOST_LINES = 30;

async function excerpt(store: Store, { file, line, endLine, status, became }: Finding): Promise<HTMLElement> {
  const source = await store.sourceOf(file);
  const code = new Code(source);
  const [first, last] = [line - MOST_LINES / 3, Math.min(endLine, line + MOST_LINES)];
  const rows = align(source)
    .filter(({ c }) => c[1] > line && c[0] <= last)
    .map(({ c, typescript: [from, to] }) =>
      code.row({
        c: [Math.max(c[0], first), Math.min(c[1], last + MOST_LINES / 3)],
        typescript: [from, Math.min(to, from + MOST_LINES)],
      }),
    );
  // A cursor's query stands where the cursor is opened.
  if (became && !code.lines.typescript[became[0]]) rows.push(code.row({ c: [0, 0], typescript: became }));
  code.lines.c[line]?.classList.add("marked", status);
  return element("div", { className: "code" }, headingsOf(file, source), ...rows);
}

function entry(store: Store, finding: Finding): HTMLElement {
  const { file, line, status, message, rule, firstLine } = finding;
  const summary = element(
    "summary",
    {},
    badge(status),
    element("span", { className: "message" }, message),
    element("code", { className: "quiet" }, rule.id),
    element("code", { className: "first-line" }, firstLine),
  );
  const details = element("details", {}, summary);
  const fill = async (): Promise<void> => details.append(...adviceOn(finding), await excerpt(store, finding));
  details.addEventListener("toggle", () => void fill(), { once: true });
  return element(
    "li",
    {},
    details,
    element("a", { href: addressOf("file", { path: file, line: String(line) }) }, `${file}:${line}`),
  );
}

function matching(store: Store, filter: FormData): Finding[] {
  const valueOf = (name: string): string => filter.get(name) as string;
  const [statuses, rule, file] = [filter.getAll("status"), valueOf("rule"), valueOf("file")];
  const program = store.programs.get(valueOf("program"));
  const files = new Set(
    store.files.includes(file) ? [file] : store.files.filter((path) => path.toLowerCase().includes(file.toLowerCase())),
  );
  const terms = valueOf("q").toLowerCase().split(/\s+/).filter(Boolean);
  const hasTerms = (finding: Finding): boolean => {
    const text = [finding.message, finding.firstLine, finding.rule.id, finding.file].join(" ").toLowerCase();
    return terms.every((term) => text.includes(term));
  };
  return store.findings
    .filter(
      (it) =>
        statuses.includes(it.status) &&
        (!rule || it.rule.id === rule) &&
        files.has(it.file) &&
        (program?.has(it.file) ?? true),
    )
    .filter((finding) => terms.length === 0 || hasTerms(finding))
    .sort((a, b) => STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status));
}

function filterForm(store: Store, parameters: URLSearchParams): HTMLFormElement {
  const statuses = parameters.get("status")?.split(",") ?? STATUSES;
  const valueOf = (name: string): string => parameters.get(name) ?? "";
  const text = (name: string, label: string, placeholder: string): HTMLElement =>
    element(
      "label",
      { className: "wide" },
      label,
      element("input", { type: "search", name, placeholder, value: valueOf(name) }),
    );
  const choice = (name: string, label: string, values: Iterable<string>): HTMLElement => {
    const options = ["", ...values].map((value) =>
      element("option", { value, selected: value === valueOf(name) }, value || "All"),
    );
    return element("label", {}, label, element("select", { name }, ...options));
  };
  const boxes = STATUSES.map((value) =>
    element(
      "label",
      {},
      element("input", { type: "checkbox", name: "status", value, checked: statuses.includes(value) }),
      badge(value),
    ),
  );
  return element(
    "form",
    { className: "filters", role: "search", onsubmit: (event) => event.preventDefault() },
    text("q", "Search", "Message, code, rule or file  ( / )"),
    text("file", "File", "Part of a path"),
    choice(
      "rule",
      "Rule",
      store.rules.map(({ id }) => id),
    ),
    choice("program", "Program", store.programs.keys()),
    element("fieldset", { ariaLabel: "Status" }, ...boxes),
  );
}

export function showFindings(store: Store, view: HTMLElement, parameters: URLSearchParams): void {
  const form = filterForm(store, parameters);
  const count = element("p", { className: "quiet", role: "status" });
  const list = element("ol", { className: "findings" });
  const more = element("button", {}, "Show more");
  let found: Finding[] = [];

  function extend(): void {
    const { length } = list.children;
    list.append(...found.slice(length, length + PAGE).map((finding) => entry(store, finding)));
    more.hidden = list.children.length === found.length;
    count.textContent = `${figure(found.length)} of ${figure(store.findings.length)} findings${more.hidden ? "" : `; the first ${figure(list.children.length)} are shown`}`;
  }

  function refresh(): void {
    found = matching(store, new FormData(form));
    list.replaceChildren();
    extend();
  }

  more.onclick = () => {
    const { length } = list.children;
    extend();
    list.children[length]?.querySelector("summary")?.focus();
  };
  form.oninput = () => {
    const filter = new FormData(form);
    const given = Object.fromEntries([...filter].filter(([, value]) => value !== "")) as Record<string, string>;
    history.replaceState(
      null,
      "",
      addressOf("findings", { ...given, status: (filter.getAll("status") as string[]).join() }),
    );
    refresh();
  };
  view.replaceChildren(view.querySelector("h2")!, form, count, list, more);
  refresh();
}
