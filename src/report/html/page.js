// @ts-check
"use strict";

/**
 * @param {string} text
 * @param {() => void} act
 */
function makeButton(text, act) {
  const button = Object.assign(document.createElement("button"), { textContent: text });
  button.addEventListener("click", act);
  return button;
}

/**
 * The commands that measure a point again and export it.
 * @param {Element} element One that stands for the point.
 */
function commandsOf(element) {
  const commands = document.querySelector(`[data-commands="${element.getAttribute("data-point")}"]`);
  return commands?.textContent?.split(/\n(?=phfbench export )/) ?? [];
}

/** @param {string} command */
function copyButton(command) {
  const name = `Copy ${command.split(" ")[1]}`;
  const button = makeButton(name, async () => {
    try {
      await navigator.clipboard.writeText(command);
      button.textContent = "Copied";
    } catch {
      // A browser may refuse its clipboard, and has none for a page that is served without TLS.
      prompt("Copy this command:", command);
    }
  });
  button.title = command;
  button.addEventListener("blur", () => (button.textContent = name));
  return button;
}

/** @param {HTMLTableElement} table */
function addCopyButtons(table) {
  const rows = table.querySelectorAll("tr[data-point]");
  if (rows.length > 0) table.tHead?.rows[0].insertCell().append("commands");
  for (const row of rows) {
    const cell = Object.assign(/** @type {HTMLTableRowElement} */ (row).insertCell(), { className: "commands" });
    cell.append(...commandsOf(row).map(copyButton));
  }
}

/** @param {Element} box A filter field above a table. */
function makeSearchable(box) {
  const input = /** @type {HTMLInputElement} */ (box.querySelector("input"));
  const count = /** @type {HTMLOutputElement} */ (box.querySelector("output"));
  const rows = [...box.querySelectorAll("tbody tr")].map((row) => /** @type {HTMLTableRowElement} */ (row));
  const wordsOf = (/** @type {string} */ text) => text.toLowerCase().split(/[\s:,]+/).filter(Boolean);
  const names = rows.map((row) => wordsOf(row.dataset.names ?? ""));
  const known = new Set(names.flat());
  // Only a method's name may be cut short, and only if that is no name of its own, as PHast is.
  const matches = (/** @type {string} */ word, /** @type {string[]} */ own) =>
    own.some((name) => name === word || (!known.has(word) && !name.includes("=") && name.startsWith(word)));
  const filter = () => {
    rows.forEach((row, index) => (row.hidden = !wordsOf(input.value).every((word) => matches(word, names[index]))));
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

/** Shows the section or the figure that the address names. */
function openLinkedSection() {
  const target = document.getElementById(location.hash.slice(1));
  target?.closest("details")?.setAttribute("open", "");
  target?.scrollIntoView();
}

addEventListener("hashchange", openLinkedSection);
for (const link of document.querySelectorAll("a")) link.addEventListener("click", () => setTimeout(openLinkedSection));
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((section) => (section.open = true)));
document.querySelectorAll("details").forEach((section) => (section.open = false));
openLinkedSection();
document.querySelectorAll(".searchable").forEach(makeSearchable);
document.querySelectorAll("table").forEach(makeSortable);
document.querySelectorAll("table").forEach(addCopyButtons);
