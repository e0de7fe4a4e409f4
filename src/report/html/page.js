// @ts-check
"use strict";

/** @param {Element} box A filter field above a table. */
function makeSearchable(box) {
  const input = /** @type {HTMLInputElement} */ (box.querySelector("input"));
  const count = /** @type {HTMLOutputElement} */ (box.querySelector("output"));
  const rows = [...box.querySelectorAll("tbody tr")].map((row) => /** @type {HTMLTableRowElement} */ (row));
  const filter = () => {
    const words = input.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
      row.hidden = !words.every((word) => text.includes(word));
    }
    count.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
  };
  input.addEventListener("input", filter);
  filter();
}

/** @param {HTMLTableElement} table */
function makeSortable(table) {
  const body = table.tBodies[0];
  const headings = [...table.querySelectorAll("th")];
  const rows = [...body.rows];
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      /** @param {HTMLTableRowElement} row */
      const text = (row) => row.cells[column].textContent ?? "";
      /** @param {HTMLTableRowElement} row An empty cell comes last. */
      const number = (row) => (text(row) ? parseFloat(text(row)) : sign * Number.MAX_VALUE);
      const numeric = heading.classList.contains("figure");
      rows.sort((a, b) => sign * (numeric ? number(a) - number(b) : text(a).localeCompare(text(b))));
      body.append(...rows);
    });
  });
}

/** Opens the section that the address names. */
function openLinkedSection() {
  const section = document.getElementById(location.hash.slice(1));
  if (!(section instanceof HTMLDetailsElement)) return;
  section.open = true;
  section.scrollIntoView();
}

addEventListener("hashchange", openLinkedSection);
document.querySelector("nav")?.addEventListener("click", () => setTimeout(openLinkedSection));
document.querySelectorAll("details").forEach((section) => (section.open = false));
openLinkedSection();
document.querySelectorAll(".searchable").forEach(makeSearchable);
document.querySelectorAll("table").forEach(makeSortable);
