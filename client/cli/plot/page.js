// Fills in the page, and ties its controls to the view.

const MOST_SCATTER_PLOTS = 6;

const byId = (id) => document.getElementById(id);

// Never drops a digit before the point.
function shortNumber(value, digits = 9) {
  const isLong = Math.abs(value) >= 10 ** digits;
  return String(isLong ? Math.round(value) : Number(value.toPrecision(digits)));
}

function showHeading(front) {
  const { words, isWhole } = front.status();
  const { title, model, ending } = front.caption;
  document.title = `${title}: ${words}`;
  byId("title").textContent = title;
  byId("model").textContent = model;
  byId("ending").textContent = (front.header.scope ? `Scope: ${front.header.scope}\n` : "") + ending;
  byId("status").textContent = words;
  byId("status").classList.toggle("whole", Boolean(isWhole));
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
  byId("charts").append(...charts.map((chart) => chart.figure));
}

function rangeInput(view, k, side) {
  const input = element("input", {
    type: "number",
    step: "any",
    placeholder: shortNumber(view.fullExtents[k][side], 6),
    ariaLabel: `${view.front.objectives[k].title}, ${side ? "at most" : "at least"}`,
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

function showFilter(view) {
  view.front.objectives.forEach((objective, k) => {
    byId("ranges").append(axisTitle(objective), rangeInput(view, k, 0), rangeInput(view, k, 1));
  });
  const showCount = () => {
    const [kept, all] = [view.kept, view.front.points].map(({ length }) => length.toLocaleString("en"));
    byId("count").textContent = `${kept} of ${all} shown`;
  };
  view.addEventListener("change", showCount);
  showCount();
  byId("zoom").onchange = () => view.update({ zoomed: byId("zoom").checked });
  byId("reset").onclick = () => view.reset();
  if (view.colorBy === null) return;
  const ramp = element("span", { id: "ramp", title: "From worst to best" });
  ramp.style.background = `linear-gradient(to right, ${RAMP})`;
  const menu = objectiveMenu(view, view.colorBy, "Colour by", (colorBy) => view.update({ colorBy }));
  byId("color").append(menu, ramp);
  byId("color").hidden = false;
}

function fillTable(table, rows) {
  table.replaceChildren();
  for (const [name, value] of rows) {
    table.append(element("tr", {}, element("th", {}, name), element("td", { title: value }, shortNumber(value))));
  }
}

function showPoint(front, point) {
  byId("prompt").hidden = Boolean(point);
  byId("details").hidden = !point;
  const remark = point?.efficiency ? `, ${point.efficiency.replaceAll("_", " ")}` : "";
  byId("chosen").textContent = point ? `Point ${point.number}${remark}` : "Point";
  if (!point) return;
  const values = front.objectives.map(({ title }, k) => [title, point.objectives[k]]);
  fillTable(byId("objectives"), "value" in point ? [...values, ["value", point.value]] : values);
  const variables = Object.entries(point.variables);
  byId("variables-title").textContent = variables.length > 0 ? "Nonzero variables" : "Every variable is 0";
  fillTable(byId("variables"), variables);
}

function followChoice(view) {
  let shown = null;
  view.addEventListener("mark", () => {
    if (view.chosen !== shown) showPoint(view.front, (shown = view.chosen));
  });
  byId("previous").onclick = () => view.step(-1);
  byId("next").onclick = () => view.step(1);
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
