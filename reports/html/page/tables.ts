import { element } from "./elements.ts";

function sortBy(head: HTMLTableCellElement): void {
  const table = head.closest("table")!;
  const isNumber = head.classList.contains("number");
  const descending = head.ariaSort ? head.ariaSort === "ascending" : isNumber;
  const keyed = [...table.tBodies[0]!.rows].map((row) => {
    const cell = row.cells[head.cellIndex]!;
    return { row, text: cell.textContent, value: Number(cell.dataset["value"]) };
  });
  keyed.sort((a, b) => (descending ? -1 : 1) * (isNumber ? a.value - b.value : a.text.localeCompare(b.text)));
  for (const other of table.querySelectorAll("th")) other.ariaSort = null;
  head.ariaSort = descending ? "descending" : "ascending";
  table.tBodies[0]!.replaceChildren();
  for (const { row } of keyed) table.tBodies[0]!.append(row);
}

/** Lets the tables of a view be sorted by any column, and narrowed to the rows that hold a text. */
export function enliven(view: HTMLElement): void {
  const heads = view.querySelectorAll("th");
  if (heads.length === 0) return;
  for (const head of heads) head.replaceChildren(element("button", { onclick: () => sortBy(head) }, head.textContent));
  const input = element("input", {
    type: "search",
    placeholder: "Filter the rows  ( / )",
    ariaLabel: "Filter the rows",
  });
  input.oninput = () => {
    const wanted = input.value.toLowerCase();
    for (const row of view.querySelectorAll<HTMLElement>("tbody tr"))
      row.hidden = !row.textContent.toLowerCase().includes(wanted);
  };
  view.querySelector("h2")!.after(input);
}
