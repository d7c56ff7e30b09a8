// One objective against another. `axes` holds their positions.
class Scatter extends Chart {
  constructor(view, axes) {
    super(view, "Scatter plot of the front");
    this.axes = axes;
    this.outline = view.front.outline();
    const isAlone = view.front.objectives.length <= 2;
    this.figure = element("figure", { className: `card scatter${isAlone ? " wide" : ""}` });
    this.figure.append(this.#title(1, isAlone), this.plot, this.#title(0, isAlone));
    const notes = (this.notes = []);
    if (this.outline?.isExact) notes.push("Every place on the line is on the front.");
    else if (this.outline) notes.push("The dashed line is feasible, but the front may be better.");
    if (view.front.points.some((point) => point.efficiency)) notes.push("Hollow points are not efficient.");
    if (view.front.counts.candidate > 0) notes.push("Hollow diamonds are candidates: feasible, but unproven.");
    if (notes.length > 0 && isAlone) this.figure.append(element("figcaption", { className: "hint" }, notes.join(" ")));
  }

  #axisName(side) {
    const { label, maximized } = this.view.front.objectives[this.axes[side]];
    return `${label}, ${maximized ? "higher" : "lower"} is better`;
  }

  labels() {
    const { width, height } = this;
    return [
      { text: this.#axisName(1), x: 0, y: -10, room: width },
      { text: this.#axisName(0), x: width / 2, y: height + 14, room: width, align: "center" },
    ];
  }

  #title(side, isFixed) {
    if (isFixed) return axisTitle(this.#axisName(side));
    const menu = objectiveMenu(this.view, this.axes[side], side ? "Vertical axis" : "Horizontal axis", (k) => {
      this.axes[side] = k;
      this.draw();
    });
    menu.className = "axis";
    return menu;
  }

  layOut() {
    const [across, up] = this.axes.map((k) => this.view.extents[k]);
    // Leaves room to see where a ray goes.
    const margin = this.outline?.rays.length ? 0.3 : 0.05;
    const widest = (ticks) => Math.max(0, ...ticks.map((tick) => this.base.measureText(tickText(tick)).width));
    this.y = new Scale(up, this.height - 22, 8, margin);
    this.yTicks = this.y.ticks(32);
    this.x = new Scale(across, widest(this.yTicks) + 10, this.width - 12, margin);
    this.xTicks = this.x.ticks(Math.max(this.width / 14, widest(this.x.ticks(30)) * 1.5 + 8));
    const room = Math.sqrt((this.width * this.height) / Math.max(this.view.kept.length, 1));
    this.radius = Math.min(Math.max(room / 6, 1.3), 4.5);
  }

  #place({ objectives }) {
    return [this.x.pixel(objectives[this.axes[0]]), this.y.pixel(objectives[this.axes[1]])];
  }

  drawBackground(context) {
    const { x, y } = this;
    context.fillStyle = INK.axis;
    context.textAlign = "center";
    for (const tick of this.xTicks) {
      strokePath(context, [[x.pixel(tick), y.start], [x.pixel(tick), y.end]], INK.grid);
      const rightmost = this.width - context.measureText(tickText(tick)).width / 2;
      context.fillText(tickText(tick), Math.min(x.pixel(tick), rightmost), y.start + 12);
    }
    context.textAlign = "right";
    for (const tick of this.yTicks) {
      strokePath(context, [[x.start, y.pixel(tick)], [x.end, y.pixel(tick)]], INK.grid);
      context.fillText(tickText(tick), x.start - 6, y.pixel(tick));
    }
    strokePath(context, [[x.start, y.end], [x.start, y.start], [x.end, y.start]], "#aab4c0");
    this.#clip(context);
    if (this.outline) this.#drawOutline(context);
  }

  #clip(context) {
    context.beginPath();
    context.rect(this.x.start, this.y.end, this.x.end - this.x.start, this.y.start - this.y.end);
    context.clip();
  }

  #drawOutline(context) {
    const { chain, rays, isExact } = this.outline;
    context.setLineDash(isExact ? [] : [6, 5]);
    strokePath(context, chain.map((point) => this.#place(point)), "#7ba3e0", 2);
    for (const { from, along } of rays) {
      const [x, y] = this.#place(from);
      const [dx, dy] = [along[0] * this.x.pixelsPerUnit, along[1] * this.y.pixelsPerUnit];
      const far = (Math.hypot(x, y) + this.width + this.height) / Math.hypot(dx, dy);
      strokePath(context, [[x, y], [x + far * dx, y + far * dy]], "#7ba3e0", 2);
    }
    context.setLineDash([]);
    context.lineWidth = 1;
  }

  drawPoint(context, point, color) {
    context.fillStyle = context.strokeStyle = color;
    if (point.isCandidate) {
      const [[x, y], r] = [this.#place(point), this.radius + 1];
      strokePath(context, [[x - r, y], [x, y - r], [x + r, y], [x, y + r], [x - r, y], [x, y - r]], color, 2);
      context.lineWidth = 1;
      return;
    }
    context.beginPath();
    context.arc(...this.#place(point), this.radius, 0, 2 * Math.PI);
    if (point.efficiency) context.stroke();
    else context.fill();
  }

  distanceTo(point, place) {
    const [x, y] = this.#place(point);
    return Math.hypot(x - place.x, y - place.y);
  }

  drawMarks(context, marks) {
    this.#clip(context);
    if (this.drag) this.shade(context, this.drag.from.x, this.drag.from.y, this.drag.to.x, this.drag.to.y);
    for (const [point, color] of marks) {
      context.beginPath();
      context.arc(...this.#place(point), this.radius + 4, 0, 2 * Math.PI);
      for (const [style, width] of [["white", 5], [color, 2.5]]) {
        context.strokeStyle = style;
        context.lineWidth = width;
        context.stroke();
      }
    }
  }

  filter({ from, to }) {
    this.view.ranges[this.axes[1]] = this.y.range(from.y, to.y);
    this.view.ranges[this.axes[0]] = this.x.range(from.x, to.x);
  }
}
