"use strict";
// The summary and the distributions. A tally is a list of [value, how often], ascending.

/** A tally's bins: one for each small value, then ever wider ones. */
function wideningBins(tally) {
  const last = tally.at(-1)?.[0] ?? -1;
  const bins = [];
  for (let low = tally[0]?.[0] ?? 0, next = 0; low <= last; ) {
    const end = last < 24 ? low + 1 : Math.max(low + 1, Math.round(low * last ** (1 / 24)));
    const bin = { tick: withCommas(low), name: end > low + 1 ? `${low} to ${end - 1}` : low, count: 0 };
    for (; tally[next]?.[0] < end; next++) bin.count += tally[next][1];
    bins.push(bin);
    low = end;
  }
  return bins;
}

function densityBins({ densities, densityBins: count }) {
  const counts = new Map(densities);
  const edge = (bin) => (bin / count).toFixed(2);
  return indices(count).map((bin) => (
    { tick: edge(bin), name: `${edge(bin)} to ${edge(bin + 1)}`, count: counts.get(bin) ?? 0 }));
}

function barChart(caption, bins) {
  const [left, right, top, base] = [52, 400, 8, 88];
  const most = Math.max(1, ...bins.map((bin) => bin.count));
  const step = (right - left) / Math.max(bins.length, 8);
  const chart = svg("svg", { viewBox: `0 0 ${right + 12} ${base + 18}`, role: "img", "aria-label": caption });
  for (const [y, count] of [[top, most], [base, 0]]) {
    chart.append(
      svg("line", { x1: left, x2: right, y1: y, y2: y }),
      svg("text", { x: left - 6, y: y + 4, "text-anchor": "end" }, withCommas(count)));
  }
  bins.forEach(({ tick, name, count }, i) => {
    const x = left + i * step;
    const height = count && Math.max(1, ((base - top) * count) / most);
    chart.append(svg("rect", { x: x + 1, y: base - height, width: step - 2, height },
      svg("title", {}, `${name}: ${withCommas(count)}`)));
    if (i % Math.ceil(bins.length / 8) === 0) {
      chart.append(svg("text", { x: x + step / 2, y: base + 14, "text-anchor": "middle" }, tick));
    }
  });
  return html("figure", {}, html("figcaption", {}, caption), chart);
}

function showSummary({ title, summary, leftOut }) {
  document.title = byId("title").textContent = `Communities of ${title}`;
  const share = (least) => {
    const count = summary.memberships.reduce((sum, [value, n]) => sum + (value >= least ? n : 0), 0);
    return `${((100 * count) / Math.max(1, summary.vertices)).toFixed(1)}%`;
  };
  const facts = {
    Vertices: withCommas(summary.vertices),
    Edges: withCommas(summary.edges),
    Communities: withCommas(summary.communities),
    Largest: withCommas(summary.sizes.at(-1)?.[0] ?? 0),
    "In a community": share(1),
    "In several": share(2),
  };
  byId("summary").replaceChildren(...Object.entries(facts).map(([name, value]) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, value))));
  byId("left-out").replaceChildren(...leftOut.map((note) => html("li", {}, `To stay quick, ${note}.`)));
  byId("charts").replaceChildren(
    barChart("Communities by size", wideningBins(summary.sizes)),
    barChart("Communities by density", densityBins(summary)),
    barChart("Vertices by their number of communities", wideningBins(summary.memberships)));
}
