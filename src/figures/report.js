// @ts-check
"use strict";

/** @param {Element} box A filter field above a table. */
function makeSearchable(box) {
  const input = /** @type {HTMLInputElement} */ (box.querySelector("input"));
  const count = /** @type {HTMLOutputElement} */ (box.querySelector("output"));
  const body = /** @type {HTMLTableSectionElement} */ (box.querySelector("tbody"));
  const headings = [...box.querySelectorAll("th")];
  const rows = [...body.rows];
  const filter = () => {
    const words = input.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
      row.hidden = !words.every((word) => text.includes(word));
    }
    count.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}; click a heading to sort`;
  };
  input.addEventListener("input", filter);
  filter();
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
      const numeric = heading.classList.contains("figure");
      rows.sort((a, b) => sign * (numeric ? Number(text(a)) - Number(text(b)) : text(a).localeCompare(text(b))));
      body.append(...rows);
    });
  });
}

/** The browser's own tooltips are slow, and absent on touch screens. */
function showTipsAtOnce() {
  const tip = Object.assign(document.createElement("div"), { id: "tip", hidden: true });
  document.body.append(tip);
  document.addEventListener("pointerover", (event) => {
    const target = /** @type {Element} */ (event.target);
    tip.hidden = !target.matches(".tip");
    if (tip.hidden) return;
    tip.textContent = target.textContent;
    tip.style.left = "0";
    tip.style.left = `${Math.max(0, Math.min(event.clientX, innerWidth - tip.offsetWidth - 20))}px`;
    tip.style.top = `${Math.max(0, event.clientY - tip.offsetHeight - 14)}px`;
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
openLinkedSection();
document.querySelectorAll(".searchable").forEach(makeSearchable);
showTipsAtOnce();
