// @ts-check

const HELP =
  "Click a name to hide it, and a point for its commands; click again for a point below it. " +
  "In a panel, the arrow keys go from point to point, and Escape brings back the first view.";
const ZOOM_HELP = "Drag to zoom, or press + and -.";

/** A pointer takes the nearest point within so many pixels of the screen. */
const REACH = 14;

/** A shorter drag is a click. */
const LEAST_DRAG = 12;

/** A hand drifts by up to this share of the way that it goes. */
const DRIFT = 0.25;

/** A figure, with all that its reader has changed. */
class LiveFigure {
  /** @param {Element} figure */
  constructor(figure) {
    this.figure = figure;
    this.details = Object.assign(document.createElement("div"), { className: "details", ariaLive: "polite" });
    this.panels = [...figure.querySelectorAll(".panels > svg")].map((svg) => new LivePanel(/** @type {SVGSVGElement} */ (svg), this));
    /** @type {Map<string, HTMLButtonElement>} The button that hides each series. */
    this.toggles = new Map();
    figure.querySelectorAll(".legend li").forEach((entry) => this.addToggle(entry));
    const help = Object.assign(document.createElement("p"), { className: "help" });
    help.append(makeButton("Show all", () => this.reset()), ` ${HELP} ${figure.querySelector("[data-x]") ? ZOOM_HELP : ""}`);
    figure.querySelector(".panels")?.after(help);
    figure.addEventListener("keydown", (event) => /** @type {KeyboardEvent} */ (event).key === "Escape" && this.reset());
  }

  /** @param {Element} entry Of the legend. */
  addToggle(entry) {
    const series = entry.getAttribute("data-names") ?? "";
    const alone = makeButton("only", () => this.show((other) => other === series));
    Object.assign(alone, { className: "alone", ariaLabel: `only ${entry.textContent?.trim()}` });
    const toggle = makeButton("", () => this.show((other) => this.isShown(other) !== (other === series)));
    toggle.ariaPressed = "true";
    toggle.append(...entry.childNodes);
    entry.append(toggle, alone);
    this.toggles.set(series, toggle);
  }

  /** @param {string} series */
  isShown(series) {
    return this.toggles.get(series)?.ariaPressed === "true";
  }

  /** @param {(series: string) => boolean} isWanted */
  show(isWanted) {
    for (const [series, toggle] of this.toggles) {
      const wanted = isWanted(series);
      toggle.ariaPressed = String(wanted);
      this.figure.querySelectorAll(`[data-series="${series}"]`).forEach((part) => part.classList.toggle("hidden", !wanted));
    }
    // The strip, the regions and the wide line are verdicts on all methods, so they go when one does.
    this.figure.classList.toggle("partial", [...this.toggles.keys()].some((series) => !this.isShown(series)));
    if (this.figure.querySelector(".hidden .chosen")) this.close();
  }

  /**
   * Describes a point below its row of panels, where that covers nothing.
   * @param {Element} dot
   */
  choose(dot) {
    this.figure.querySelector(".chosen")?.classList.remove("chosen");
    dot.classList.add("chosen");
    const commands = commandsOf(dot);
    const text = document.createElement("pre");
    text.textContent = [dot.querySelector("title")?.textContent, commands.join("\n")].join("\n\n").trim();
    const panel = /** @type {SVGSVGElement} */ (dot.closest("svg"));
    const close = makeButton("Close", () => {
      this.close();
      panel.focus({ preventScroll: true });
    });
    this.details.replaceChildren(text, ...commands.map(copyButton), close);
    panel.after(this.details);
    this.details.scrollIntoView({ block: "nearest" });
  }

  close() {
    this.figure.querySelector(".chosen")?.classList.remove("chosen");
    this.details.remove();
  }

  reset() {
    this.close();
    this.show(() => true);
    this.panels.forEach(({ zoom }) => zoom?.show(zoom.frame));
  }
}

/** One panel, which answers to the pointer and to keys. */
class LivePanel {
  /**
   * @param {SVGSVGElement} svg
   * @param {LiveFigure} figure
   */
  constructor(svg, figure) {
    const panel = /** @type {SVGElement} */ (svg.querySelector("[data-frame]"));
    this.svg = svg;
    this.figure = figure;
    /** @type {Box} */
    this.frame = JSON.parse(panel.dataset.frame ?? "");
    this.zoom = panel.dataset.x ? new Zoom(panel) : undefined;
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
  }

  /** @param {PointerEvent} event */
  place(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM()?.inverse());
  }

  /**
   * A flat drag keeps the whole height, and an upright one the whole width. A finger's is always flat.
   * @param {PointerEvent} event
   * @returns {Box | undefined}
   */
  dragged(event) {
    if (!this.start || !this.zoom) return undefined;
    const end = this.place(event);
    const spans = [[this.start.x, end.x], [this.start.y, end.y]].map((ends) => ends.sort((a, b) => a - b));
    const lengths = spans.map(([low, high]) => high - low);
    const isLong = lengths.map((length) => length >= Math.max(LEAST_DRAG, DRIFT * Math.max(...lengths)));
    isLong[1] &&= event.pointerType !== "touch";
    const [x, y] = spans.map((span, axis) => (isLong[axis] ? span : [this.frame[axis], this.frame[axis + 2]]));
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
    const box = this.dragged(event);
    this.endDrag();
    if (box) return this.zoom?.into(box);
    // Where markers overlap, the first click takes the one on top, and each further click the next below it.
    const stack = [...new Set(document.elementsFromPoint(event.clientX, event.clientY).flatMap((part) => part.closest(".dot") ?? []))];
    const next = stack.findIndex((dot) => dot.matches(".chosen")) + 1;
    const dot = stack[next] ?? stack[0] ?? this.nearest(this.place(event));
    if (dot) this.figure.choose(dot);
    else this.figure.close();
  }

  /** @param {DOMPoint} at */
  nearest(at) {
    const distance = (/** @type {{x: number, y: number}} */ spot) => Math.hypot(spot.x - at.x, spot.y - at.y);
    const [nearest] = this.dots().sort((a, b) => distance(a) - distance(b));
    return nearest && distance(nearest) * (this.svg.getScreenCTM()?.a ?? 1) <= REACH ? nearest.dot : undefined;
  }

  /** Those that can be seen, from left to right. */
  dots() {
    const [left, top, right, bottom] = this.frame;
    const placed = [...this.svg.querySelectorAll(".dot:not(.hidden *, .zoomed .outside)")].map((dot) => {
      const { e: x, f: y } = /** @type {SVGGElement} */ (dot).transform.baseVal[0].matrix;
      return { dot, x, y };
    });
    return placed.filter(({ x, y }) => x >= left && x <= right && y >= top && y <= bottom).sort((a, b) => a.x - b.x);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const dots = this.dots();
    const index = dots.findIndex(({ dot }) => dot.matches(".chosen"));
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    const factor = { "+": 0.5, "=": 0.5, "-": 2 }[event.key];
    const [left, top, right, bottom] = this.frame;
    if (step && dots.length > 0) {
      this.figure.choose(dots[Math.max(0, Math.min(dots.length - 1, index + step))].dot);
    } else if (factor && this.zoom) {
      const { x, y } = dots[index] ?? { x: (left + right) / 2, y: (top + bottom) / 2 };
      this.zoom.into([x + (left - x) * factor, y + (top - y) * factor, x + (right - x) * factor, y + (bottom - y) * factor]);
    } else {
      return;
    }
    event.preventDefault();
  }
}

document.querySelectorAll("figure").forEach((figure) => new LiveFigure(figure));
