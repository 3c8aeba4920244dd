"use strict";

const MOST_BUTTONS = 1000;
const MOST_MATCHES = 12;

const result = new Result(JSON.parse(byId("data").textContent));
const list = new CommunityList(result, showCommunity);

function showDetail(heading, facts, caption, items, itemCount) {
  byId("heading").textContent = heading;
  byId("facts").textContent = facts.join(" · ");
  byId("caption").textContent = caption.filter(Boolean).join(" ");
  byId("items").replaceChildren(...items);
  if (itemCount > items.length) byId("items").append(`and ${withCommas(itemCount - items.length)} more`);
}

function vertexButton(vertex) {
  const kind = result.memberships[vertex] > 1 ? "shared" : "";
  return html("button", { class: kind, click: () => showVertex(vertex) }, result.label[vertex]);
}

function communityButton(community, place) {
  const colour = COLOURS[place];
  return html("button", { click: () => showCommunity(community) },
    colour ? html("span", { class: "swatch", style: `background: ${colour}` }) : "",
    `No. ${result.number[community]}: ${counted(result.size[community], "member")}`);
}

function showCommunity(community) {
  const members = result.members(community);
  const shared = members.filter((member) => result.memberships[member] > 1).length;
  const drawn = draw(result, [community], showVertex);
  list.mark([community]);
  showDetail(
    `Community ${result.number[community]}`,
    [counted(members.length, "member"), `${withCommas(shared)} shared`,
      `density ${result.density[community].toFixed(3)}`,
      counted(result.inner[community], "inner edge"), counted(result.outer[community], "outer edge")],
    ["A ring marks a member that is in another community too. Larger discs have more links here.",
      drawn < members.length && `Only the ${drawn} best linked members are drawn.`,
      !result.hasLinks(community) && "The page has no room for this community's links."],
    Array.from(members.subarray(0, MOST_BUTTONS), vertexButton), members.length);
}

function showVertex(vertex) {
  const communities = result.communitiesOf(vertex);
  const coloured = communities.slice(0, COLOURS.length);
  const drawn = draw(result, coloured, showVertex, vertex);
  const members = new Set(coloured.flatMap((c) => [...result.members(c)])).size;
  list.mark(communities);
  showDetail(
    `Vertex ${result.label[vertex]}`,
    [counted(result.degree[vertex], "neighbour"),
      `in ${counted(result.memberships[vertex], "community", "communities")}`],
    [drawn && "Its communities, with the links inside each. A ring marks a member of several of them.",
      coloured.length < result.memberships[vertex] && `Only ${coloured.length} of them are drawn.`,
      drawn < members && `Only ${drawn} of their ${withCommas(members)} members are drawn, the best linked.`,
      coloured.some((c) => !result.hasLinks(c)) && "The page has no room for the links of some."],
    communities.slice(0, MOST_BUTTONS).map(communityButton), result.memberships[vertex]);
}

/** Lists the vertices that match the query, and returns them. */
function showMatches() {
  const query = byId("query").value;
  const matches = query ? result.search(query, MOST_MATCHES + 1) : [];
  byId("matches").replaceChildren(...matches.slice(0, MOST_MATCHES).map(vertexButton));
  if (matches.length > MOST_MATCHES) byId("matches").append("and more");
  if (query && !matches.length) byId("matches").append("No vertex on this page has such a label.");
  return matches;
}

let typing;
byId("query").addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(showMatches, 150);
});
byId("search").addEventListener("submit", (event) => {
  event.preventDefault();
  clearTimeout(typing);
  const [best] = showMatches();
  if (best !== undefined) showVertex(best);
});

showSummary(result);
if (result.count) showCommunity(0);
else showDetail("No communities", [], [], [], 0);
