// The result, and which part of it is on show. Nothing here touches the page.

class Front {
  constructor(jsonLines) {
    const records = jsonLines.split("\n").map((line) => JSON.parse(line));
    const ofType = (type) => records.filter((record) => record.type === type);
    [this.header] = ofType("header");
    [this.summary] = ofType("summary");
    [this.caption] = ofType("caption");
    this.directions = ofType("direction");
    // Candidates are among the points, but marked.
    this.points = records.filter(({ type }) => type === "point" || type === "candidate");
    for (const index of this.caption.without_variables) this.points[index].variables = null;
    // Numbered as in the table, and stepped through along the first objective.
    this.counts = { point: 0, candidate: 0 };
    for (const point of this.points) {
      point.number = ++this.counts[point.type];
      point.isCandidate = point.type === "candidate";
    }
    this.points.sort((a, b) => a.objectives[0] - b.objectives[0]);
    this.objectives = (this.header.objective_names ?? []).map((name, k) => {
      const maximized = this.header.senses[k] === "maximize";
      const label = this.caption.units[k] ? `${name} (${this.caption.units[k]})` : name;
      return { label, title: `${maximized ? "max" : "min"} ${label}`, maximized };
    });
  }

  // Along the first objective, passing over points that are known not to be efficient.
  neighbourBefore(point) {
    return this.points.slice(0, this.points.indexOf(point)).findLast((other) => !other.efficiency);
  }

  // With two objectives: how much of the first is traded for each unit of the second. Null if the
  // points are no trade-off.
  rateBetween(a, b) {
    if (this.objectives.length !== 2 || this.header.cone) return null;
    const [first, second] = this.objectives.map(({ maximized }, k) => (b.objectives[k] - a.objectives[k]) * (maximized ? 1 : -1));
    return first * second < 0 ? -first / second : null;
  }

  // In a few words, and whether the points are all of the front.
  status() {
    const { status, coverage } = this.summary;
    if (status === "infeasible") return { words: "Infeasible" };
    if (status === "unbounded") return { words: "Unbounded" };
    if (status !== "complete") return { words: this.counts.point > 0 ? "Incomplete" : "No point proven" };
    if (this.header.shard) return { words: "One shard only" };
    if (coverage === "answer") return { words: "An answer, not the whole front" };
    if (this.summary.mip_gap > 0) return { words: `Complete within a gap of ${shortNumber(100 * this.summary.mip_gap)}%` };
    if (this.header.scope) return { words: "Complete within its scope" };
    if (coverage === "within_steps") return { words: "Complete within steps" };
    return { words: "Complete", isWhole: true };
  }

  // For two continuous objectives: the vertices in order along the front, and the rays that
  // leave its ends. Between vertices that may not be neighbours, a line is only feasible.
  outline() {
    const { coverage, status, blended, mip_gap: gap } = this.summary;
    if (this.objectives.length !== 2 || !(coverage === "vertices" || blended)) return null;
    const [u, v] = this.#acrossCone();
    const place = ({ objectives: [x, y] }) => u * x + v * y;
    const chain = this.points.filter((point) => !point.efficiency && !point.isCandidate).sort((a, b) => place(a) - place(b));
    if (chain.length === 0) return null;
    const rays = this.directions.map((ray) => ({
      from: chain.at(place(ray) < 0 ? 0 : -1),
      along: ray.objectives,
    }));
    return { chain, rays, isExact: status === "complete" && !blended && !gap };
  }

  // Weights that are 0 along some vector of the ordering cone. No two points of a front differ by
  // such a vector, so the weighted sum orders them.
  #acrossCone() {
    if (!this.header.cone) return [1, 0];
    const generators = this.header.cone.generators.filter(([x, y]) => x !== 0 || y !== 0);
    const isOutermost = ([x, y]) => generators.every(([a, b]) => x * b >= y * a);
    const [[x, y]] = generators;
    const weights = this.header.cone.is_dual ? (generators.find(isOutermost) ?? [x, y]) : [y, -x];
    return weights.map((weight, k) => (this.objectives[k].maximized ? -weight : weight));
  }
}

// Never drops a digit before the point.
function shortNumber(value, digits = 9) {
  const isLong = Math.abs(value) >= 10 ** digits;
  return String(isLong ? Math.round(value) : Number(value.toPrecision(digits)));
}

function extentOf(points, k) {
  let [low, high] = [Infinity, -Infinity];
  for (const { objectives } of points) {
    low = Math.min(low, objectives[k]);
    high = Math.max(high, objectives[k]);
  }
  return [low, high];
}

// What all charts share. It fires "change" when the points must be drawn again, "mark" when only
// the chosen, pinned or hovered one has changed, and "drawing" when a chart starts or ends its work.
class View extends EventTarget {
  chosen = null;
  hovered = null;
  pinned = null;
  zoomed = false;
  busyCharts = new Set();

  constructor(front) {
    super();
    this.front = front;
    this.fullExtents = front.objectives.map((_, k) => extentOf(front.points, k));
    this.colorBy = front.objectives.length > 2 ? front.objectives.length - 1 : null;
    this.reset();
  }

  reset() {
    this.ranges = this.front.objectives.map(() => [-Infinity, Infinity]);
    this.update();
  }

  update(changes = {}) {
    Object.assign(this, changes);
    const fits = (value, k) => value >= this.ranges[k][0] && value <= this.ranges[k][1];
    this.kept = [];
    this.dropped = [];
    for (const point of this.front.points) {
      (point.objectives.every(fits) ? this.kept : this.dropped).push(point);
    }
    const fitsKept = this.zoomed && this.kept.length > 0;
    this.extents = this.fullExtents.map((full, k) => (fitsKept ? extentOf(this.kept, k) : full));
    this.dispatchEvent(new Event("change"));
  }

  mark(changes) {
    Object.assign(this, changes);
    this.dispatchEvent(new Event("mark"));
  }

  setBusy(chart, isBusy) {
    if (isBusy) this.busyCharts.add(chart);
    else this.busyCharts.delete(chart);
    this.dispatchEvent(new Event("drawing"));
  }

  // The worst, middle and best values of the objective that gives the colours.
  colorStops() {
    const [low, high] = this.extents[this.colorBy];
    const stops = [low, low / 2 + high / 2, high];
    return this.front.objectives[this.colorBy].maximized ? stops : stops.reverse();
  }

  // To the next point that passes the filter, or the previous one for a step of -1.
  step(by) {
    const index = this.kept.indexOf(this.chosen);
    const next = index < 0 ? Math.min(by, 0) : (index + by) % this.kept.length;
    this.mark({ chosen: this.kept.at(next) ?? null });
  }
}
