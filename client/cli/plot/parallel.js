// An upright axis for each objective, with its best value on top, and a line for each point.
class ParallelCoordinates extends Chart {
  constructor(view) {
    super(view, "Parallel coordinates of the front");
    const { objectives } = view.front;
    const titles = element("div", { className: "titles" }, ...objectives.map(({ title }) => axisTitle(title)));
    const sheet = element("div", {}, titles, this.plot);
    this.leastWidth = objectives.length * 76;
    sheet.style.minWidth = `${this.leastWidth}px`;
    this.notes = ["Each line is a point. Up is better on every axis."];
    if (view.front.counts.candidate > 0) this.notes.push("Dashed lines and hollow diamonds are candidates: feasible, but unproven.");
    if (view.front.points.some((point) => point.efficiency)) this.notes.push("Hollow dots are not efficient.");
    const note = element("figcaption", { className: "hint" }, this.notes.join(" "));
    this.figure = element("figure", { className: "card parallel wide" }, sheet, note);
  }

  layOut() {
    const [top, bottom] = [8, this.height - 8];
    this.scales = this.view.front.objectives.map(({ maximized }, k) =>
      new Scale(this.view.extents[k], maximized ? bottom : top, maximized ? top : bottom, 0.02));
    this.gap = this.width / this.scales.length;
  }

  labels() {
    return this.view.front.objectives.map(({ title }, k) => ({ text: title, x: this.#x(k), y: -10, room: this.gap - 8, align: "center" }));
  }

  #x(k) {
    return (k + 0.5) * this.gap;
  }

  #corners({ objectives }) {
    return this.scales.map((scale, k) => [this.#x(k), scale.pixel(objectives[k])]);
  }

  #axisAt(x) {
    return Math.min(Math.max(Math.floor(x / this.gap), 0), this.scales.length - 1);
  }

  // The axes are drawn with the marks, since the lines would hide them.
  drawBackground(context) {
    context.globalAlpha = Math.min(Math.max(7 / Math.sqrt(this.view.kept.length), 0.08), 0.85);
  }

  drawPoint(context, point, color) {
    context.setLineDash(point.isCandidate ? [5, 4] : []);
    strokePath(context, this.#corners(point), color);
  }

  distanceTo({ objectives }, place) {
    const left = Math.min(this.#axisAt(place.x - this.gap / 2), this.scales.length - 2);
    const [a, b] = [left, left + 1].map((k) => this.scales[k].pixel(objectives[k]));
    const across = place.x - this.#x(left);
    const share = Math.min(Math.max(across / this.gap, 0), 1);
    return Math.hypot(across - share * this.gap, a + share * (b - a) - place.y);
  }

  drawMarks(context, marks) {
    this.scales.forEach((scale, k) => this.#drawAxis(context, scale, k));
    for (const [point, color] of marks) {
      strokePath(context, this.#corners(point), "white", 5);
      strokePath(context, this.#corners(point), color, 2.5);
    }
  }

  #drawAxis(context, scale, k) {
    const x = this.#x(k);
    strokePath(context, [[x, scale.start], [x, scale.end]], INK.axis);
    Object.assign(context, { textAlign: "right", lineJoin: "round", lineWidth: 3.5 });
    Object.assign(context, { fillStyle: INK.text, strokeStyle: "white" });
    for (const tick of scale.ticks(34)) {
      const right = Math.max(x - 9, context.measureText(tickText(tick)).width);
      context.strokeText(tickText(tick), right, scale.pixel(tick));
      context.fillText(tickText(tick), right, scale.pixel(tick));
      context.fillRect(x - 4, scale.pixel(tick) - 0.5, 4, 1);
    }
    const range = this.view.ranges[k];
    if (this.drag && this.#axisAt(this.drag.from.x) === k) {
      this.shade(context, x - 7, this.drag.from.y, x + 7, this.drag.to.y);
    } else if (range.some(Number.isFinite)) {
      const [a, b] = range.map((value) => scale.pixel(Math.min(Math.max(value, scale.low), scale.high)));
      this.shade(context, x - 7, a, x + 7, b);
    }
  }

  filter({ from, to }) {
    const k = this.#axisAt(from.x);
    this.view.ranges[k] = this.scales[k].range(from.y, to.y);
  }
}
