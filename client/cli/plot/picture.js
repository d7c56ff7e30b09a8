// A chart as a file for a slide or a report. It carries its title, its axes' names and how far the
// front is proven, since it will be seen without the page.

const PICTURE = { width: 1000, plotHeight: 500, margin: 24, top: 96, bottom: 76, pngScale: 2 };

function drawLabel(context, { text, x, y, room, align = "left", font = "600 13px", color = INK.text }) {
  Object.assign(context, { font: `${font} ${FONT_FAMILY}`, textAlign: align, fillStyle: color });
  const characters = [...text].slice(0, room);
  let shown = text;
  while (characters.length > 0 && context.measureText(shown).width > room) {
    characters.pop();
    shown = `${characters.join("")}…`;
  }
  context.fillText(shown, x, y);
}

function drawColorBar(context, view, right, y) {
  const [cell, room] = [18, 150];
  const left = right - RAMP.length * cell;
  RAMP.forEach((color, i) => {
    context.fillStyle = color;
    context.fillRect(left + i * cell, y - 5, cell, 10);
  });
  const [worst, , best] = view.colorStops().map((value) => shortNumber(value, 4));
  const small = { y: y + 16, room, font: "11px", color: INK.axis };
  drawLabel(context, { ...small, text: worst, x: left });
  drawLabel(context, { ...small, text: best, x: right, align: "right" });
  drawLabel(context, { ...small, text: view.front.objectives[view.colorBy].label, x: left - 8, y, align: "right" });
}

function drawPicture(context, chart, width, height) {
  const { margin, top, plotHeight } = PICTURE;
  const { view } = chart;
  const room = width - 2 * margin;
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.textBaseline = "middle";
  const headingRoom = view.colorBy === null ? room : room - 320;
  const quiet = { x: margin, room, font: "12px", color: INK.axis };
  drawLabel(context, { text: view.front.caption.title, x: margin, y: 30, room: headingRoom, font: "600 19px" });
  const filtered = view.dropped.length > 0 ? `. A filter keeps ${view.kept.length} of ${view.front.points.length}.` : "";
  drawLabel(context, { ...quiet, text: view.front.status().words + filtered, y: 54 });
  drawLabel(context, { ...quiet, text: chart.notes.join(" "), y: height - 22 });
  if (view.colorBy !== null) drawColorBar(context, view, width - margin, 30);
  context.translate(margin, top);
  chart.drawWhole(context, room, plotHeight);
}

function savePicture(chart, format) {
  const width = Math.max(PICTURE.width, chart.leastWidth + 2 * PICTURE.margin);
  const height = PICTURE.top + PICTURE.plotHeight + PICTURE.bottom;
  const save = (blob) => {
    const name = chart.view.front.caption.title.replace(/\.(lp|mps|mop|vlp|jsonl?)(\.gz)?$/i, "");
    element("a", { href: URL.createObjectURL(blob), download: `${name}.${format}` }).click();
  };
  if (format === "svg") {
    const context = new SvgContext(width, height);
    drawPicture(context, chart, width, height);
    save(new Blob([String(context)], { type: "image/svg+xml" }));
    return;
  }
  const { pngScale } = PICTURE;
  const context = element("canvas", { width: width * pngScale, height: height * pngScale }).getContext("2d");
  context.scale(pngScale, pngScale);
  drawPicture(context, chart, width, height);
  context.canvas.toBlob(save);
}

function pictureButtons(chart) {
  const buttons = ["svg", "png"].map((format) =>
    element("button", {
      type: "button",
      className: `save-${format}`,
      title: `Save this chart as ${format.toUpperCase()}`,
      onclick: () => savePicture(chart, format),
    }, format.toUpperCase()));
  return element("span", { className: "save" }, ...buttons);
}
