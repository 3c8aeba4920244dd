"use strict";

// Okabe and Ito's colours, which most colour-blind readers can tell apart, and three more.
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442",
  "#7b5cb8", "#8c613c", "#999999"];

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

/** The best linked members of `communities`, at most `most` in all, and the links inside each. */
function gather(result, communities, most, focus) {
  const vertices = new Map();
  const links = new Map();
  const add = (vertex, colour) => {
    if (!vertices.has(vertex)) vertices.set(vertex, { vertex, place: vertices.size, colours: [], links: 0 });
    if (colour) vertices.get(vertex).colours.push(colour);
  };
  const share = Math.min(result.drawnMembers, Math.floor(most / communities.length));
  if (focus !== undefined) add(focus);
  for (const c of communities) result.members(c).subarray(0, share).forEach((member) => add(member));
  communities.forEach((c, i) => {
    for (const member of result.members(c)) if (vertices.has(member)) add(member, COLOURS[i]);
    for (const pair of result.links(c, Math.min(result.size[c], result.drawnMembers))) {
      const [a, b] = pair.map((member) => vertices.get(member));
      if (!a || !b) continue;
      const key = Math.min(a.place, b.place) * (most + 1) + Math.max(a.place, b.place);
      if (!links.has(key)) a.links++, b.links++;
      links.set(key, [a.place, b.place]);
    }
  });
  return { vertices: [...vertices.values()], links: [...links.values()] };
}

/** Draws `communities`, no more than there are colours. Returns how many vertices it drew. */
function draw(result, communities, onVertex, focus) {
  const drawing = byId("drawing");
  const { vertices, links } = gather(result, communities, 600, focus);
  drawing.replaceChildren();
  drawing.style.display = communities.length && vertices.length ? "" : "none";
  if (drawing.style.display) return 0;

  const mostLinks = Math.max(1, ...vertices.map((v) => v.links));
  const radii = vertices.map((v) => (v.vertex === focus ? 20 : 6 + 7 * Math.sqrt(v.links / mostLinks)));
  const { x, y } = layOut(radii, links);
  const span = (values) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const size = Math.max(high - low + 100, 420);
    return [(low + high - size) / 2, size];
  };
  const [[left, width], [top, height]] = [span(x), span(y)];
  const pixel = Math.max(width / drawing.clientWidth, height / drawing.clientHeight);
  drawing.setAttribute("viewBox", [left, top, width, height].join(" "));

  const at = (i) => `${x[i].toFixed(1)} ${y[i].toFixed(1)}`;
  drawing.append(svg("path", {
    class: "links",
    d: links.map(([a, b]) => `M${at(a)}L${at(b)}`).join(""),
    "stroke-width": pixel * Math.min(1, 12 / Math.sqrt(links.length + 1)),
    "stroke-opacity": 0.45,
  }));
  const names = [];
  for (const { vertex, place, colours } of vertices) {
    const label = result.label[vertex];
    const isShared = focus === undefined ? result.memberships[vertex] > 1 : colours.length > 1;
    const attributes = {
      class: isShared ? "vertex shared" : "vertex",
      transform: `translate(${at(place)})`,
      click: () => onVertex(vertex),
    };
    drawing.append(svg("g", attributes, ...pie(radii[place], colours),
      svg("circle", { class: "outline", r: radii[place] }),
      svg("title", {}, `${label}: in ${counted(result.memberships[vertex], "community", "communities")}`)));
    if (vertices.length > 60 && vertex !== focus) continue;
    const letters = [...label];
    names.push(svg("text", { x: x[place], y: y[place] + radii[place] + 12 * pixel, "font-size": 11 * pixel },
      letters.length > 16 ? `${letters.slice(0, 15).join("")}…` : label));
  }
  drawing.append(...names);
  return vertices.length;
}
