// @ts-check

const HELP =
  "Click a name to hide it, drag to zoom, and click a point for its commands. " +
  "In a panel, the arrow keys go from point to point, + and - zoom, and Escape shows all.";

/** A pointer takes the nearest point within so many pixels of the screen. */
const REACH = 14;

/** A shorter drag is a click. */
const LEAST_DRAG = 8;

/** @param {Element} figure */
function makeLegendHide(figure) {
  for (const entry of figure.querySelectorAll(".legend li")) {
    const button = Object.assign(document.createElement("button"), { ariaPressed: "true" });
    button.append(...entry.childNodes);
    entry.append(button);
    button.addEventListener("click", () => {
      const hides = button.ariaPressed === "true";
      button.ariaPressed = String(!hides);
      for (const series of figure.querySelectorAll(`[data-series="${entry.getAttribute("data-names")}"]`)) {
        series.classList.toggle("hidden", hides);
      }
    });
  }
}

/** One panel, which answers to the pointer and to keys. */
class LivePanel {
  /**
   * @param {SVGSVGElement} svg
   * @param {HTMLElement} details Where a chosen point is described.
   * @param {HTMLButtonElement} reset
   */
  constructor(svg, details, reset) {
    [this.svg, this.details, this.reset] = [svg, details, reset];
    this.zoom = new Zoom(/** @type {SVGElement} */ (svg.querySelector("[data-frame]")));
    this.selection = svg.appendChild(svgElement("rect", { class: "selection" }));
    /** @type {DOMPoint | undefined} */
    this.start = undefined;
    svg.tabIndex = 0;
    svg.ariaLabel = svg.querySelector(".edges text")?.textContent ?? "";
    svg.addEventListener("keydown", (event) => this.press(event));
    svg.addEventListener("pointerdown", (event) => {
      this.start = this.place(event);
      svg.setPointerCapture(event.pointerId);
    });
    svg.addEventListener("pointermove", (event) => this.select(this.dragged(event)));
    svg.addEventListener("pointerup", (event) => this.release(event));
    svg.addEventListener("pointercancel", () => this.endDrag());
    reset.addEventListener("click", () => this.showAll());
  }

  /** @param {PointerEvent} event */
  place(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM()?.inverse());
  }

  /**
   * A flat drag keeps the whole height, and an upright one the whole width.
   * @param {PointerEvent} event
   * @returns {Box | undefined}
   */
  dragged(event) {
    if (!this.start) return undefined;
    const [end, frame] = [this.place(event), this.zoom.frame];
    const spans = [[this.start.x, end.x], [this.start.y, end.y]].map((ends) => ends.sort((a, b) => a - b));
    const isLong = spans.map(([low, high]) => high - low >= LEAST_DRAG);
    const [x, y] = spans.map((span, axis) => (isLong[axis] ? span : [frame[axis], frame[axis + 2]]));
    return isLong.includes(true) ? [x[0], y[0], x[1], y[1]] : undefined;
  }

  /** @param {Box | undefined} box */
  select(box) {
    for (const [name, value] of Object.entries(rectangle(box ?? [0, 0, 0, 0]))) {
      this.selection.setAttribute(name, String(value));
    }
  }

  endDrag() {
    this.start = undefined;
    this.select(undefined);
  }

  /** @param {PointerEvent} event */
  release(event) {
    const [box, at] = [this.dragged(event), this.place(event)];
    this.endDrag();
    if (box) return this.zoomInto(box);
    const distance = (/** @type {{x: number, y: number}} */ it) => Math.hypot(it.x - at.x, it.y - at.y);
    const [nearest] = this.dots().sort((a, b) => distance(a) - distance(b));
    if (nearest && distance(nearest) * (this.svg.getScreenCTM()?.a ?? 1) <= REACH) this.choose(nearest.dot);
  }

  /** Those that can be seen, from left to right. */
  dots() {
    const [left, top, right, bottom] = this.zoom.frame;
    const placed = [...this.svg.querySelectorAll(".dot:not(.hidden *)")].map((dot) => {
      const { e: x, f: y } = /** @type {SVGGElement} */ (dot).transform.baseVal[0].matrix;
      return { dot, x, y };
    });
    return placed.filter(({ x, y }) => x >= left && x <= right && y >= top && y <= bottom).sort((a, b) => a.x - b.x);
  }

  /** @param {Element} dot */
  choose(dot) {
    this.svg.closest("figure")?.querySelector(".chosen")?.classList.remove("chosen");
    dot.classList.add("chosen");
    const commands = document.querySelector(`[data-commands="${dot.getAttribute("data-point")}"]`);
    this.details.textContent = [dot.querySelector("title"), commands].flatMap((it) => it?.textContent ?? []).join("\n\n");
  }

  /** @param {Box} box */
  zoomInto(box) {
    this.zoom.into(box);
    this.reset.disabled = false;
  }

  showAll() {
    this.zoom.show(this.zoom.frame);
    this.reset.disabled = !this.svg.closest("figure")?.querySelector(".zoomed");
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const dots = this.dots();
    const index = dots.findIndex(({ dot }) => dot.matches(".chosen"));
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    const factor = { "+": 0.5, "=": 0.5, "-": 2 }[event.key];
    const [left, top, right, bottom] = this.zoom.frame;
    if (step && dots.length > 0) {
      this.choose(dots[Math.max(0, Math.min(dots.length - 1, index + step))].dot);
    } else if (factor) {
      const { x, y } = dots[index] ?? { x: (left + right) / 2, y: (top + bottom) / 2 };
      this.zoomInto([x + (left - x) * factor, y + (top - y) * factor, x + (right - x) * factor, y + (bottom - y) * factor]);
    } else if (event.key === "Escape") {
      this.showAll();
      this.details.textContent = "";
    } else {
      return;
    }
    event.preventDefault();
  }
}

for (const figure of document.querySelectorAll("figure")) {
  const details = Object.assign(document.createElement("pre"), { className: "details", ariaLive: "polite" });
  const reset = Object.assign(document.createElement("button"), { textContent: "Show all", disabled: true });
  const help = Object.assign(document.createElement("p"), { className: "help" });
  help.append(reset, ` ${HELP}`);
  figure.querySelector(".panels")?.after(details, help);
  makeLegendHide(figure);
  for (const svg of figure.querySelectorAll(".panels > svg")) new LivePanel(/** @type {SVGSVGElement} */ (svg), details, reset);
}
