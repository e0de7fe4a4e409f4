// @ts-check

/** @typedef {[number, number, number, number]} Box Left, top, right and bottom, in a panel's pixels. */
/** @typedef {[number, number, number, number, boolean]} Piece Its ends as shares and as values, and whether it is logarithmic. */

let clips = 0;

/**
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 */
function svgElement(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  return element;
}

/** @param {Box} box */
function rectangle([left, top, right, bottom]) {
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/**
 * Round values between two shares of an axis, each with its share.
 * @param {Piece[]} pieces
 * @param {number} from
 * @param {number} to
 */
function roundValues(pieces, from, to) {
  const ticks = [];
  for (const [start, end, least, most, isLogarithmic] of pieces) {
    const [scale, unscale] = isLogarithmic ? [Math.log, Math.exp] : [Number, Number];
    const slope = (scale(most) - scale(least)) / (end - start);
    const [first, last] = [Math.max(from, start), Math.min(to, end)];
    const [low, high] = [first, last].map((share) => unscale(scale(least) + slope * (share - start)));
    if (high <= low) continue;
    const step = 10 ** Math.floor(Math.log10(Math.min((high - low) / 2, isLogarithmic ? low : Infinity)));
    // The roundest values get their places first.
    for (const stride of [100, 10, 5, 2, 1].map((factor) => factor * step)) {
      for (let index = Math.ceil(low / stride); index * stride <= high; index++) {
        const share = start + (scale(index * stride) - scale(least)) / slope;
        const isFree = ticks.every((tick) => Math.abs(tick.share - share) > 0.15 * (to - from));
        if (isFree) ticks.push({ share, text: String(Number((index * stride).toPrecision(8))) });
      }
    }
  }
  return ticks;
}

/** Shows a part of a panel. Lines are stretched, while markers and text only move. */
class Zoom {
  /** @param {SVGElement} panel */
  constructor(panel) {
    this.panel = panel;
    /** @type {Box} */
    this.frame = JSON.parse(panel.dataset.frame ?? "");
    /** What is shown, in the pixels of the whole. */
    this.view = this.frame;
    /** @type {Map<Element, string>} */
    this.originals = new Map();
    this.ticks = panel.insertBefore(svgElement("g", { class: "zoomed-ticks" }), panel.querySelector(".ticks"));
    const [left, top, right, bottom] = this.frame;
    for (const [name, box] of Object.entries({ marks: this.frame, strip: [left, 0, right, top] })) {
      const clip = panel.appendChild(svgElement("clipPath", { id: `clip-${++clips}` }));
      clip.append(svgElement("rect", rectangle(/** @type {Box} */ (box))));
      panel.style.setProperty(`--${name}`, `url(#${clip.id})`);
    }
    this.size = [right - left, bottom - top];
  }

  /**
   * From what is shown now to the whole, or back.
   * @param {number} pixel
   * @param {number} axis 0 for x and 1 for y.
   * @param {Box} from
   * @param {Box} to
   */
  static carry(pixel, axis, from, to) {
    return to[axis] + ((pixel - from[axis]) * (to[axis + 2] - to[axis])) / (from[axis + 2] - from[axis]);
  }

  /** @param {Box} box In the pixels that are shown now. */
  into(box) {
    const view = /** @type {Box} */ (
      box.map((pixel, side) => {
        const whole = Zoom.carry(pixel, side % 2, this.frame, this.view);
        return Math.max(this.frame[side % 2], Math.min(this.frame[(side % 2) + 2], whole));
      })
    );
    // Beyond this the rounding of the picture's numbers would show.
    if (view[2] - view[0] >= 2 && view[3] - view[1] >= 2) this.show(view);
  }

  /** @param {Box} view */
  show(view) {
    this.view = view;
    this.panel.classList.toggle("zoomed", view.some((pixel, side) => pixel !== this.frame[side]));
    for (const element of this.panel.querySelectorAll(":is(.marks, .strip) :is(path, [transform])")) {
      if (element.parentElement?.closest("[transform]")) continue;
      const attribute = element.matches("path") ? "d" : "transform";
      if (!this.originals.has(element)) this.originals.set(element, element.getAttribute(attribute) ?? "");
      const keepsHeight = element.closest(".strip");
      const moved = this.originals.get(element)?.replace(/(-?[\d.]+),(-?[\d.]+)/g, (_, x, y) => {
        return `${Zoom.carry(+x, 0, view, this.frame)},${keepsHeight ? y : Zoom.carry(+y, 1, view, this.frame)}`;
      });
      element.setAttribute(attribute, moved ?? "");
    }
    this.drawTicks();
    this.hideCutNames();
  }

  hideCutNames() {
    const matrix = /** @type {SVGGElement} */ (this.panel).getScreenCTM() ?? undefined;
    const [least, most] = [0, 2].map((side) => new DOMPoint(this.frame[side], this.frame[side + 1]).matrixTransform(matrix));
    for (const name of this.panel.querySelectorAll(":is(.marks, .strip) text")) {
      const { left, top, right, bottom } = name.getBoundingClientRect();
      name.classList.toggle("cut", left < least.x || right > most.x || bottom > most.y || (top < least.y && !name.closest(".strip")));
    }
  }

  drawTicks() {
    const [[left, top, right, bottom], [width, height], view] = [this.frame, this.size, this.view];
    /** @type {(line: string, text: string, attributes: Record<string, string | number>) => void} */
    const add = (line, text, attributes) => {
      const label = Object.assign(svgElement("text", { ...attributes, fill: "#000", "font-size": 14 }), { textContent: text });
      this.ticks.append(svgElement("path", { d: line, stroke: "#e9e9e9" }), label);
    };
    this.ticks.replaceChildren();
    const [across, up] = [this.panel.dataset.x, this.panel.dataset.y].map((pieces) => JSON.parse(pieces ?? ""));
    for (const { share, text } of roundValues(across, (view[0] - left) / width, (view[2] - left) / width)) {
      const x = Zoom.carry(left + share * width, 0, view, this.frame);
      add(`M${x},${top}V${bottom}`, text, { x, y: bottom + 20, "text-anchor": "middle" });
    }
    for (const { share, text } of roundValues(up, (bottom - view[3]) / height, (bottom - view[1]) / height)) {
      const y = Zoom.carry(bottom - share * height, 1, view, this.frame);
      add(`M${left},${y}H${right}`, text, { x: left - 7, y: y + 5, "text-anchor": "end" });
    }
  }
}
