"use strict";
// Puts discs, lines and names on the page. It knows nothing of what they stand for.

const NAME_PIXELS = 11;
const MOST_LETTERS = 20;

/** A disc in equal slices of `colours`. */
function pie(radius, colours) {
  if (colours.length === 1) return [svg("circle", { r: radius, fill: colours[0] })];
  const rim = (slice) => {
    const angle = (2 * Math.PI * slice) / colours.length;
    return `${radius * Math.sin(angle)} ${-radius * Math.cos(angle)}`;
  };
  return colours.map((fill, i) =>
    svg("path", { d: `M0 0L${rim(i)}A${radius} ${radius} 0 0 1 ${rim(i + 1)}Z`, fill }));
}

class Canvas {
  /** Fits `discs`, each {x, y, r}, into the drawing. */
  constructor(discs) {
    this.discs = discs;
    this.element = byId("drawing");
    this.element.replaceChildren();
    this.element.style.display = discs.length ? "" : "none";
    if (!discs.length) return;
    const widest = Math.max(...discs.map(({ r }) => r));
    const span = (axis) => {
      const [low, high] = [Math.min(...discs.map((d) => d[axis])), Math.max(...discs.map((d) => d[axis]))];
      const size = Math.max(high - low + 2.4 * widest, 12 * widest);
      return [(low + high - size) / 2, size];
    };
    const [[left, width], [top, height]] = [span("x"), span("y")];
    const margin = 4 * NAME_PIXELS; // For the names of the outermost.
    this.pixel = Math.max(width / (this.element.clientWidth - 2 * margin), height / this.element.clientHeight);
    const box = [left - margin * this.pixel, top, width + 2 * margin * this.pixel, height];
    this.middle = left + width / 2;
    this.element.setAttribute("viewBox", box.join(" "));
  }

  /** Lines between pairs of discs, by their places. */
  lines(pairs, pixels, attributes) {
    const at = (i) => `${this.discs[i].x.toFixed(2)} ${this.discs[i].y.toFixed(2)}`;
    const d = pairs.map(([a, b]) => `M${at(a)}L${at(b)}`).join("");
    if (d) this.element.append(svg("path", { d, "stroke-width": pixels * this.pixel, ...attributes }));
  }

  /** A graph's links, ever finer as they are more. */
  links(pairs) {
    const pixels = Math.min(1, Math.max(0.15, 14 / Math.sqrt(pairs.length + 1)));
    this.lines(pairs, pixels, { class: "links", "stroke-opacity": pairs.length > 20000 ? 0.2 : 0.45 });
  }

  disc(place, colours, title, attributes) {
    const { x, y, r } = this.discs[place];
    const rim = Math.min(r / 5, (attributes.class.includes("shared") ? 2 : 1) * this.pixel);
    this.element.append(svg("g", { ...attributes, transform: `translate(${x} ${y})` }, ...pie(r, colours),
      svg("circle", { class: "outline", r, "stroke-width": rim }), svg("title", {}, title)));
  }

  /** Sets each [place, text] beside its disc, in turn, where it hides no other name or disc. */
  names(wanted) {
    const size = NAME_PIXELS * this.pixel;
    const taken = this.discs.map(({ x, y, r }) => ({ x, y, w: 0.8 * r, h: 0.8 * r }));
    for (const [place, text] of wanted) {
      const letters = [...text];
      const name = letters.length > MOST_LETTERS ? `${letters.slice(0, MOST_LETTERS - 1).join("")}…` : text;
      const { x, y, r } = this.discs[place];
      const [w, h] = [0.3 * size * name.length, 0.55 * size];
      const box = [[r + w + h / 3, 0], [-r - w - h / 3, 0], [0, r + h], [0, -r - h]]
        .map(([dx, dy]) => ({ x: x + dx, y: y + dy, w, h }))
        .filter((own) => Math.abs(own.x - this.middle) + w < (this.element.clientWidth / 2) * this.pixel)
        .find((own) => taken.every((o) => Math.abs(own.x - o.x) >= w + o.w || Math.abs(own.y - o.y) >= h + o.h));
      if (!box) continue;
      taken.push(box);
      this.element.append(svg("text", { x: box.x, y: box.y, "font-size": size, "text-anchor": "middle" }, name));
    }
  }
}
