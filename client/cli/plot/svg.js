// The part of a canvas's context that the charts use, but which builds an SVG document. So one piece
// of code draws the page and both kinds of picture.
class SvgContext {
  #ruler = element("canvas").getContext("2d");
  #path = "";
  #saved = [];
  #clips = 0;
  // What save() keeps.
  fillStyle = "black";
  strokeStyle = "black";
  lineWidth = 1;
  lineJoin = "miter";
  globalAlpha = 1;
  font = "";
  textAlign = "left";
  dash = [];
  group = null;

  constructor(width, height) {
    this.root = this.group = this.#add("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  }

  toString() {
    return new XMLSerializer().serializeToString(this.root);
  }

  #add(tag, attributes, parent = this.group) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    parent?.append(node);
    return node;
  }

  save() {
    this.#saved.push({ ...this });
  }

  restore() {
    Object.assign(this, this.#saved.pop());
  }

  translate(x, y) {
    this.group = this.#add("g", { transform: `translate(${x} ${y})` });
  }

  clip() {
    const id = `clip${++this.#clips}`;
    this.#add("path", { d: this.#path }, this.#add("clipPath", { id }));
    this.group = this.#add("g", { "clip-path": `url(#${id})` });
  }

  setLineDash(dash) {
    this.dash = dash;
  }

  beginPath() {
    this.#path = "";
  }

  lineTo(x, y) {
    this.#path += `${this.#path ? "L" : "M"}${x.toFixed(2)} ${y.toFixed(2)}`;
  }

  rect(x, y, width, height) {
    this.lineTo(x, y);
    this.#path += `h${width}v${height}h${-width}z`;
  }

  // Always a whole circle.
  arc(x, y, radius) {
    const r = radius.toFixed(2);
    this.lineTo(x - r, y);
    this.#path += `a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
  }

  #filling() {
    return { fill: this.fillStyle, opacity: this.globalAlpha };
  }

  #stroking() {
    return {
      fill: "none",
      stroke: this.strokeStyle,
      opacity: this.globalAlpha,
      "stroke-width": this.lineWidth,
      "stroke-linejoin": this.lineJoin,
      "stroke-dasharray": this.dash.join(" ") || "none",
    };
  }

  fill() {
    this.#add("path", { d: this.#path, ...this.#filling() });
  }

  stroke() {
    this.#add("path", { d: this.#path, ...this.#stroking() });
  }

  fillRect(x, y, width, height) {
    this.beginPath();
    this.rect(x, y, width, height);
    this.fill();
  }

  strokeRect(x, y, width, height) {
    this.beginPath();
    this.rect(x, y, width, height);
    this.stroke();
  }

  measureText(text) {
    this.#ruler.font = this.font;
    return this.#ruler.measureText(text);
  }

  #addText(text, x, y, paint) {
    const anchor = { left: "start", center: "middle", right: "end" }[this.textAlign];
    const node = this.#add("text", { x, y, dy: "0.35em", "text-anchor": anchor, style: `font: ${this.font}`, ...paint });
    // XML has no way to hold these.
    node.textContent = String(text).replace(/[\0-\x1f\ufffe\uffff]/g, "\ufffd");
  }

  fillText(text, x, y) {
    this.#addText(text, x, y, this.#filling());
  }

  strokeText(text, x, y) {
    this.#addText(text, x, y, this.#stroking());
  }
}
