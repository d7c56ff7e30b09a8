// Fills in the page, and ties its controls to the view.

const MOST_SCATTER_PLOTS = 6;

function showHeading(front) {
  const { words, isWhole } = front.status();
  const { title, model, ending } = front.caption;
  document.title = `${title}: ${words}`;
  byId("title").textContent = title;
  byId("model").textContent = model;
  byId("ending").textContent = (front.header.scope ? `Scope: ${front.header.scope}\n` : "") + ending;
  byId("status").textContent = words;
  byId("status").classList.toggle("whole", Boolean(isWhole));
  document.body.style.setProperty("--header-height", `${document.querySelector("header").offsetHeight}px`);
}

// Neighbours first, so that as many objectives as possible are in the first few.
function pairsOf(count) {
  const pairs = [];
  for (let apart = 1; apart < count; ++apart) {
    for (let k = 0; k + apart < count; ++k) pairs.push([k, k + apart]);
  }
  return count === 1 ? [[0, 0]] : pairs.slice(0, MOST_SCATTER_PLOTS);
}

function showCharts(view) {
  const count = view.front.objectives.length;
  const charts = pairsOf(count).map((axes) => new Scatter(view, axes));
  if (count > 2) charts.unshift(new ParallelCoordinates(view));
  for (const chart of charts) chart.figure.append(pictureButtons(chart));
  byId("charts").append(...charts.map((chart) => chart.figure));
}

function rangeInput(view, k, side) {
  const input = element("input", {
    type: "number",
    step: "any",
    placeholder: shortNumber(view.fullExtents[k][side], 6),
    ariaLabel: `${view.front.objectives[k].label}, ${side ? "at most" : "at least"}`,
  });
  const open = side ? Infinity : -Infinity;
  const typed = () => (Number.isFinite(input.valueAsNumber) ? input.valueAsNumber : open);
  input.oninput = () => {
    view.ranges[k][side] = typed();
    view.update();
  };
  view.addEventListener("change", () => {
    const limit = view.ranges[k][side];
    if (limit !== typed()) input.value = limit === open ? "" : limit;
  });
  return input;
}

function showCount(view) {
  const [kept, all] = [view.kept, view.front.points].map(({ length }) => length.toLocaleString("en"));
  byId("count").textContent = view.busyCharts.size > 0 ? `Drawing ${kept} of ${all}…` : `${kept} of ${all} shown`;
}

function showColorBar(view) {
  const menu = objectiveMenu(view, view.colorBy, "Colour by", (colorBy) => view.update({ colorBy }));
  byId("color-choice").append(menu);
  const bands = RAMP.map((color, i) => `${color} ${(100 * i) / RAMP.length}% ${(100 * (i + 1)) / RAMP.length}%`);
  byId("ramp").style.background = `linear-gradient(to right, ${bands})`;
  const showStops = () => {
    const [worst, middle, best] = view.colorStops().map((value) => shortNumber(value, 4));
    byId("stops").replaceChildren(...[`${worst} (worst)`, middle, `${best} (best)`].map((text) => element("span", {}, text)));
  };
  view.addEventListener("change", showStops);
  showStops();
  byId("color").hidden = false;
}

function showFilter(view) {
  view.front.objectives.forEach(({ label }, k) => {
    byId("ranges").append(axisTitle(label), rangeInput(view, k, 0), rangeInput(view, k, 1));
  });
  view.addEventListener("drawing", () => showCount(view));
  showCount(view);
  byId("zoom").onchange = () => view.update({ zoomed: byId("zoom").checked });
  byId("reset").onclick = () => view.reset();
  if (view.colorBy !== null) showColorBar(view);
}

function main() {
  const front = new Front(byId("records").textContent);
  showHeading(front);
  if (front.points.length === 0) {
    document.querySelector("main").replaceChildren(element("p", { className: "card wide" }, "There is no point to draw."));
    return;
  }
  const view = new View(front);
  showCharts(view);
  showFilter(view);
  followChoice(view);
}

main();
