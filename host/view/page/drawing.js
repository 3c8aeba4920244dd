"use strict";

// Okabe and Ito's colours, which most colour-blind readers can tell apart, and three more.
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442",
  "#7b5cb8", "#8c613c", "#999999"];

const GREY = "#c4c8cd";
const MOST_DRAWN = 600;
const MOST_NAMED = 150;

/** Draws `vertices`, each {vertex, disc, colours, isShared}, and `links` between their places. */
function drawVertices(result, vertices, links, onVertex) {
  const canvas = new Canvas(vertices.map(({ disc }) => disc));
  canvas.links(links);
  vertices.forEach(({ vertex, colours, isShared }, place) => canvas.disc(place, colours,
    `${result.label[vertex]}: in ${counted(result.memberships[vertex], "community", "communities")}`,
    { class: isShared ? "vertex shared" : "vertex", click: () => onVertex(vertex) }));
  const byRadius = indices(vertices.length).sort((a, b) => vertices[b].disc.r - vertices[a].disc.r);
  canvas.names(byRadius.slice(0, vertices.length > MOST_NAMED ? 12 : MOST_NAMED)
    .map((place) => [place, result.label[vertices[place].vertex]]));
  return vertices.length;
}

/** The links inside `communities`, as pairs of places in `vertices`. */
function linksAmong(result, communities, vertices) {
  const places = new Map(vertices.map(({ vertex }, place) => [vertex, place]));
  return communities.flatMap((c) => result.links(c, Math.min(result.size[c], result.drawnMembers)))
    .map((pair) => pair.map((member) => places.get(member)))
    .filter((pair) => !pair.includes(undefined));
}

// Each of these returns how many things it drew.

function drawCommunity(result, community, onVertex) {
  const vertices = result.discs(community).map((disc, i) => {
    const vertex = result.members(community)[i];
    return { vertex, disc, colours: [COLOURS[0]], isShared: result.memberships[vertex] > 1 };
  });
  return drawVertices(result, vertices, linksAmong(result, [community], vertices), onVertex);
}

/** A flower: `focus` and the members of several `communities` in the middle, and a petal for each. */
function drawFlower(result, focus, communities, onVertex) {
  const colours = new Map([[focus, []]]);
  const petals = communities.map((c) => result.discs(c).slice(0, MOST_DRAWN / communities.length)
    .map((disc, i) => ({ vertex: result.members(c)[i], disc })));
  for (const { vertex } of petals.flat()) colours.set(vertex, []);
  communities.forEach((c, i) => result.members(c).forEach((member) => colours.get(member)?.push(COLOURS[i])));
  const isInMiddle = (vertex) => vertex === focus || colours.get(vertex).length > 1;
  const middle = communities.length ? [...colours.keys()].filter(isInMiddle) : [];
  const vertices = sunflower(middle.length, 0.8).map((disc, i) =>
    ({ vertex: middle[i], disc: i ? disc : { ...disc, r: 1.05 } }));

  const reach = (parts) => Math.max(1, ...parts.map(({ disc }) => Math.hypot(disc.x, disc.y) + disc.r));
  const radii = petals.map(reach);
  const all = radii.reduce((sum, radius) => sum + radius, 0);
  const inner = reach(vertices);
  let before = 0;
  petals.forEach((petal, i) => {
    // Each gets a wedge as wide as it is large, and stands far enough out to fit that.
    const [angle, half] = [(Math.PI * (2 * before + radii[i])) / all, Math.min(Math.PI / 2, (Math.PI * radii[i]) / all)];
    const distance = Math.max(inner + radii[i], radii[i] / Math.sin(half));
    before += radii[i];
    for (const { vertex, disc } of petal.filter((part) => !isInMiddle(part.vertex))) {
      vertices.push({ vertex, disc: { ...disc, x: disc.x + distance * Math.sin(angle), y: disc.y + distance * Math.cos(angle) } });
    }
  });
  for (const own of vertices) own.isShared = (own.colours = colours.get(own.vertex)).length > 1;
  return drawVertices(result, vertices, linksAmong(result, communities, vertices), onVertex);
}

function drawWhole(result, whole, onVertex) {
  const vertices = discsOf(unpack(whole.discs, Float32Array)).map((disc, vertex) =>
    ({ vertex, disc, colours: [], isShared: result.memberships[vertex] > 1 }));
  const { communities, colours } = result.map;
  communities.forEach((c, i) => result.members(c).forEach((member) => vertices[member].colours.push(COLOURS[colours[i]])));
  for (const own of vertices) if (!own.colours.length) own.colours.push(GREY);
  const ends = unpack(whole.ends, Uint16Array);
  return drawVertices(result, vertices, indices(ends.length / 2).map((i) => [ends[2 * i], ends[2 * i + 1]]), onVertex);
}

function drawMap(result, onCommunity) {
  const { communities, discs, colours, names, ties } = result.map;
  const canvas = new Canvas(discs);
  const [mostShared, mostLinks] = [2, 3].map((field) => Math.max(1, ...ties.map((tie) => tie[field])));
  for (const [a, b, shared, links] of ties) {
    if (shared) canvas.lines([[a, b]], 0.6 + 4 * Math.sqrt(shared / mostShared), { class: "overlaps" });
    else canvas.lines([[a, b]], 0.4 + 3 * Math.sqrt(links / mostLinks), { class: "links", "stroke-opacity": 0.3 });
  }
  communities.forEach((c, i) => c !== undefined && canvas.disc(i, [COLOURS[colours[i]]],
    `No. ${result.number[c]}: ${counted(result.size[c], "member")}, around ${names[i]}`,
    { class: "community", click: () => onCommunity(c) }));
  canvas.names(names.slice(0, 60).map((name, i) => [i, name]));
  return communities.length;
}
