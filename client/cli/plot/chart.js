// What the two kinds of chart have in common.

const INK = {
  point: "#2563c4",
  candidate: "#c77700",
  dropped: "#d5dae1",
  grid: "#edf0f4",
  axis: "#566373",
  text: "#1d2733",
  chosen: "#e0461f",
  pinned: "#8a2be2",
};
const FONT_FAMILY = "system-ui, sans-serif";
const TICK_FONT = `11px ${FONT_FAMILY}`;
// From the worst value to the best.
const RAMP = ["#e3b50f", "#9cc431", "#4ab86a", "#1f9e89", "#26828e", "#31688e", "#3e4989", "#46217a"];
// A frame draws no more, so that the page answers while a large front fills in.
const POINTS_PER_FRAME = 1500;
const CLICK_REACH = 14;
const LEAST_DRAG = 4;

const byId = (id) => document.getElementById(id);

// Strings become text nodes, so a name is never markup.
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function axisTitle(text) {
  return element("span", { className: "axis", title: text }, text);
}

function objectiveMenu(view, selected, label, onChoice) {
  const options = view.front.objectives.map(({ title }) => element("option", {}, title));
  const menu = element("select", { ariaLabel: label }, ...options);
  menu.selectedIndex = selected;
  menu.onchange = () => onChoice(menu.selectedIndex);
  return menu;
}

// Maps an extent, with a margin, to the pixels from `start` to `end`.
class Scale {
  constructor([low, high], start, end, margin = 0.05) {
    const room = high > low ? (high - low) * margin : Math.abs(low) * 0.1 || 1;
    Object.assign(this, { low: low - room, high: high + room, start, end });
    this.pixelsPerUnit = (end - start) / (this.high - this.low);
  }

  pixel(value) {
    return this.start + (value - this.low) * this.pixelsPerUnit;
  }

  // The values between two pixels, with no more digits than a pixel can tell.
  range(...pixels) {
    const unit = Math.abs(1 / this.pixelsPerUnit);
    const value = (pixel) => rounded(this.low + (pixel - this.start) / this.pixelsPerUnit, unit);
    return pixels.map(value).sort((a, b) => a - b);
  }

  // Round values, at least `spacing` pixels apart.
  ticks(spacing) {
    const least = Math.abs(spacing / this.pixelsPerUnit);
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * [1, 2, 5, 10].find((factor) => power * factor >= least);
    const first = Math.ceil(this.low / step);
    const length = Math.floor(this.high / step) - first + 1 || 0;
    return [...new Set(Array.from({ length }, (_, i) => rounded((first + i) * step, step)))];
  }
}

// Long numbers are easier to read in groups of three digits.
function tickText(value) {
  const isLong = Math.abs(value) >= 1e4 && Math.abs(value) < 1e15;
  return isLong ? value.toLocaleString("en", { maximumSignificantDigits: 17 }) : String(value);
}

// To the decimal place of `unit`.
function rounded(value, unit) {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(unit)) + 1;
  return digits >= 1 ? Number(value.toPrecision(Math.min(digits, 17))) : 0;
}

// Points are on one canvas and marks on another, so that hovering redraws almost nothing.
// A subclass has layOut, drawBackground, drawPoint, distanceTo, drawMarks, filter, and for pictures
// notes and labels.
class Chart {
  #frame = 0;
  leastWidth = 0;
  drag = null;

  constructor(view, label) {
    this.view = view;
    const canvases = [element("canvas"), element("canvas")];
    [this.base, this.overlay] = canvases.map((canvas) => canvas.getContext("2d"));
    this.plot = element("div", { className: "plot", role: "img", ariaLabel: label }, ...canvases);
    this.#setBusy(true);
    new ResizeObserver(() => this.draw()).observe(this.plot);
    view.addEventListener("change", () => this.draw());
    view.addEventListener("mark", () => this.#mark());
    this.#listen();
  }

  draw() {
    this.width = this.plot.clientWidth;
    this.height = this.plot.clientHeight;
    this.#clear(this.base);
    this.layOut();
    this.drawBackground(this.base);
    this.#mark();
    cancelAnimationFrame(this.#frame);
    this.#setBusy(true);
    this.#drawFrom(0);
  }

  // All at once, at another size and with the axes' names, for a picture.
  drawWhole(context, width, height) {
    Object.assign(this, { width, height });
    this.layOut();
    for (const label of this.labels()) drawLabel(context, label);
    context.font = TICK_FONT;
    context.save();
    this.drawBackground(context);
    this.#drawPoints(context, 0, this.view.front.points.length);
    context.restore();
    this.drawMarks(context, this.#marks());
    this.draw();
  }

  #setBusy(isBusy) {
    this.plot.ariaBusy = isBusy;
    this.view.setBusy(this, isBusy);
  }

  #drawFrom(start) {
    const { length } = this.view.front.points;
    const end = Math.min(start + POINTS_PER_FRAME, length);
    this.#drawPoints(this.base, start, end);
    if (end === length) this.#setBusy(false);
    else this.#frame = requestAnimationFrame(() => this.#drawFrom(end));
  }

  // The points that the filter drops come first, to lie under the others.
  #drawPoints(context, start, end) {
    const { dropped, kept } = this.view;
    for (let i = start; i < end; ++i) {
      const point = dropped[i] ?? kept[i - dropped.length];
      this.drawPoint(context, point, i < dropped.length ? INK.dropped : this.#color(point));
    }
  }

  #color(point) {
    const k = this.view.colorBy;
    if (k === null) return point.isCandidate ? INK.candidate : INK.point;
    const [low, high] = this.view.extents[k];
    const share = (point.objectives[k] - low) / (high - low) || 0;
    const merit = this.view.front.objectives[k].maximized ? share : 1 - share;
    return RAMP[Math.min(Math.floor(merit * RAMP.length), RAMP.length - 1)];
  }

  #clear(context) {
    context.canvas.width = Math.round(this.width * devicePixelRatio);
    context.canvas.height = Math.round(this.height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = TICK_FONT;
    context.textBaseline = "middle";
  }

  #mark() {
    if (!this.width) return;
    this.#clear(this.overlay);
    this.drawMarks(this.overlay, this.#marks());
  }

  #marks() {
    const { hovered, chosen, pinned } = this.view;
    return [[hovered, INK.text], [chosen, INK.chosen], [pinned, INK.pinned]].filter(([point]) => point);
  }

  shade(context, left, top, right, bottom) {
    context.fillStyle = "#2563c422";
    context.strokeStyle = "#2563c4";
    context.lineWidth = 1;
    context.fillRect(left, top, right - left, bottom - top);
    context.strokeRect(left, top, right - left, bottom - top);
  }

  #nearest(place) {
    let [best, least] = [null, CLICK_REACH];
    for (const point of this.view.kept) {
      const distance = this.distanceTo(point, place);
      if (distance < least) [best, least] = [point, distance];
    }
    return best;
  }

  #listen() {
    const { plot, view } = this;
    const placeOf = (event) => {
      const { left, top } = plot.getBoundingClientRect();
      return { x: event.clientX - left, y: event.clientY - top };
    };
    let pressed = null;
    plot.onpointerdown = (event) => {
      if (event.button !== 0) return;
      pressed = placeOf(event);
      plot.setPointerCapture(event.pointerId);
    };
    plot.onpointermove = (event) => {
      const place = placeOf(event);
      if (pressed && (this.drag || Math.hypot(place.x - pressed.x, place.y - pressed.y) > LEAST_DRAG)) {
        this.drag = { from: pressed, to: place };
      }
      view.mark({ hovered: this.drag ? null : this.#nearest(place) });
    };
    plot.onpointerup = (event) => {
      const { drag } = this;
      if (drag) this.filter(drag);
      else if (pressed) view.mark({ chosen: this.#nearest(placeOf(event)) });
      pressed = this.drag = null;
      if (drag) view.update();
    };
    plot.onpointerleave = plot.onpointercancel = () => {
      pressed = this.drag = null;
      view.mark({ hovered: null });
    };
    plot.ondblclick = () => view.reset();
  }
}

function strokePath(context, corners, color, width = 1) {
  context.strokeStyle = color;
  context.lineWidth = width;
  context.beginPath();
  for (const [x, y] of corners) context.lineTo(x, y);
  context.stroke();
}
