// The card that shows the chosen point, alone or beside a pinned one.

function nameOf(point) {
  return point.isCandidate ? `Candidate ${point.number}` : `Point ${point.number}`;
}

// Each row is a name and its values. With two values, their difference follows.
function fillTable(table, rows) {
  table.replaceChildren();
  for (const [name, ...values] of rows) {
    const digits = values.length > 1 ? 6 : 9;
    const cells = values.map((value) => element("td", { title: value }, shortNumber(value, digits)));
    if (values.length > 1) {
      const change = values[1] - values[0];
      cells.push(element("td", { title: change }, (change > 0 ? "+" : "") + shortNumber(change, 4)));
    }
    table.append(element("tr", {}, element("th", {}, name), ...cells));
  }
}

// Of one solution its nonzeros, and of two those that differ.
function variableRows(points) {
  const solutions = points.map((point) => new Map(Object.entries(point.variables)));
  const names = new Set(solutions.flatMap((solution) => [...solution.keys()]));
  const rows = [...names].map((name) => [name, ...solutions.map((solution) => solution.get(name) ?? 0)]);
  return rows.filter(([, a, b]) => a !== b);
}

function showVariables(front, points) {
  const isKnown = points.every((point) => point.variables);
  const rows = isKnown ? variableRows(points) : [];
  const titles = points.length > 1 ? ["No variable differs", "Variables that differ"] : ["Every variable is 0", "Nonzero variables"];
  const chosen = front.header.chosen_variables;
  let title = titles[rows.length > 0 ? 1 : 0] + (chosen ? ", among those chosen" : "");
  if (chosen?.length === 0) title = "The run reported no variables";
  if (!isKnown) title = "The page has no room for the variables here; try a neighbour";
  byId("variables-title").textContent = title;
  fillTable(byId("variables"), rows);
}

function describeRate(front, from, to) {
  const rate = from && front.rateBetween(from, to);
  if (!rate) return "";
  const [first, second] = front.objectives.map(({ label }) => label);
  return `Trade-off from ${nameOf(from).toLowerCase()}: ${shortNumber(rate, 4)} ${first} per ${second}`;
}

function showDetails({ front, chosen, pinned }) {
  const isPair = Boolean(chosen && pinned && pinned !== chosen);
  byId("prompt").hidden = Boolean(chosen);
  byId("details").hidden = !chosen;
  byId("columns").hidden = !isPair;
  byId("pin").disabled = !chosen && !pinned;
  byId("pin").ariaPressed = Boolean(pinned);
  byId("second-prompt").hidden = !pinned || isPair;
  byId("chosen").textContent = "Point";
  if (!chosen) return;
  const points = isPair ? [pinned, chosen] : [chosen];
  const remark = chosen.isCandidate ? "unproven" : chosen.efficiency?.replaceAll("_", " ");
  byId("chosen").textContent = isPair ? "Comparison" : nameOf(chosen) + (remark ? `, ${remark}` : "");
  byId("details").classList.toggle("pair", isPair);
  const titles = ["", ...points.map(nameOf), "Change"];
  byId("columns").replaceChildren(element("tr", {}, ...titles.map((title, i) => element(i ? "td" : "th", {}, title))));
  const rows = front.objectives.map(({ title }, k) => [title, ...points.map((point) => point.objectives[k])]);
  if (points.every((point) => "value" in point)) rows.push(["value", ...points.map((point) => point.value)]);
  fillTable(byId("objectives"), rows);
  byId("rate").textContent = describeRate(front, isPair ? pinned : front.neighbourBefore(chosen), chosen);
  showVariables(front, points);
}

function followChoice(view) {
  let shown = {};
  view.addEventListener("mark", () => {
    if (view.chosen !== shown.chosen || view.pinned !== shown.pinned) showDetails((shown = { ...view }));
  });
  byId("previous").onclick = () => view.step(-1);
  byId("next").onclick = () => view.step(1);
  byId("pin").onclick = () => view.mark({ pinned: view.pinned ? null : view.chosen });
}
