"use strict";
// Users' names reach the page only through text nodes, never as markup.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const PAGE = 20;
const MEMBERS_AT_FIRST = 500;
const all = data.clusters.cluster;
const lowerNames = data.names.map((name) => name.toLowerCase());
const columns = data.columns.filter((name) => {
  if (name === "converged") return data.clusters.converged.includes(false);
  return name !== "weight" || all.some((id) => data.clusters.weight[id] !== data.clusters.edges[id]);
});
const setsOf = all.map(() => []);
data.enrichment?.cluster.forEach((id, row) => setsOf[id]?.push(row));
const state = { rows: all.slice(), hits: new Set(), sortBy: "cluster", order: 1, page: 0, selected: null };

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  children.flat().forEach((child) => made.append(child));
  return made;
}

function format(value) {
  if (typeof value !== "number" || Number.isInteger(value)) return String(value);
  return Math.abs(value) < 0.001 ? value.toExponential(1) : value.toFixed(3);
}

function membersOf(id) {
  const flat = data.members[id];
  return Array.from({ length: flat.length / 3 }, (_, i) => ({
    node: flat[3 * i],
    role: flat[3 * i + 1],
    degree: flat[3 * i + 2],
  }));
}

function leadingNames(id) {
  const weight = (member) => member.degree + (state.hits.has(member.node) ? 1e12 : 0);
  const leading = membersOf(id).sort((a, b) => weight(b) - weight(a)).slice(0, 16);
  return [...new Set(leading.map((member) => data.names[member.node]))].join(", ");
}

function sortBy(name) {
  state.order = state.sortBy === name ? -state.order : name === "cluster" ? 1 : -1;
  state.sortBy = name;
  const values = data.clusters[name];
  state.rows.sort((a, b) => state.order * (values[a] - values[b]) || a - b);
  turnTo(0);
  byId("clusters").querySelector("[aria-sort] button").focus();
}

function turnTo(page) {
  const pages = Math.max(1, Math.ceil(state.rows.length / PAGE));
  state.page = page;
  const headers = columns.map((name) => {
    const header = element("th", {}, element("button", { type: "button", onclick: () => sortBy(name) }, name));
    if (name === state.sortBy) header.setAttribute("aria-sort", state.order > 0 ? "ascending" : "descending");
    return header;
  });
  const rows = state.rows.slice(page * PAGE, (page + 1) * PAGE).map((id) => {
    const names = leadingNames(id);
    const row = element(
      "tr",
      { tabIndex: 0, onclick: () => choose(id), onkeydown: (event) => event.key === "Enter" && choose(id) },
      columns.map((name) => element("td", {}, format(data.clusters[name][id]))),
      element("td", { className: "text", title: names }, names),
    );
    row.dataset.cluster = id;
    return row;
  });
  const head = element("tr", {}, headers, element("th", { className: "text" }, "leading nodes"));
  byId("clusters").replaceChildren(element("thead", {}, head), element("tbody", {}, rows));
  byId("page").textContent = `Page ${page + 1} of ${pages}`;
  byId("previous").disabled = page === 0;
  byId("next").disabled = page + 1 >= pages;
  markSelected();
}

function markSelected() {
  for (const row of byId("clusters").tBodies[0].rows) {
    row.setAttribute("aria-current", String(Number(row.dataset.cluster) === state.selected));
  }
}

async function showPicture(id) {
  const bytes = Uint8Array.from(atob(data.bundles[Math.floor(id / data.bundleSize)]), (c) => c.charCodeAt(0));
  const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  if (state.selected !== id) return;
  const picture = new DOMParser().parseFromString(text.split("\n")[id % data.bundleSize], "image/svg+xml");
  byId("picture").replaceChildren(picture.documentElement);
}

function showEnrichment(id) {
  if (!data.enrichment) return;
  const names = ["set", "hits", "size", "set_size", "p_value", "q_value"];
  const line = (tag, value) => element("tr", {}, names.map((name) => element(tag, { className: name === "set" ? "text" : "" }, value(name))));
  const rows = setsOf[id].map((row) => line("td", (name) => format(data.enrichment[name][row])));
  const table = rows.length ? element("table", {}, line("th", String), rows) : element("p", {}, "None.");
  byId("enrichment").replaceChildren(element("h3", {}, "Enriched sets"), table);
}

function showMembers(id, most) {
  const groups = new Map();
  for (const member of membersOf(id)) {
    const key = `${data.kinds[data.kindOf[member.node]]}, as ${data.roles[member.role]}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(member);
  }
  const parts = [...groups].flatMap(([key, members]) => {
    const shown = members.filter((member, i) => i < most || state.hits.has(member.node));
    const items = shown.map(({ node, degree }) =>
      element("li", { className: state.hits.has(node) ? "hit" : "" }, data.names[node], " ", element("small", {}, String(degree))),
    );
    if (shown.length < members.length) {
      items.push(element("li", {}, element("button", { type: "button", onclick: () => showMembers(id, Infinity) }, "Show all")));
    }
    return [element("h3", {}, `${key} (${members.length})`), element("ul", {}, items)];
  });
  const help = element("p", { className: "help" }, "Each number counts the cluster's hyperedges that hold the node.");
  byId("members").replaceChildren(...parts, help);
}

function select(id) {
  state.selected = id;
  byId("detail").hidden = id === undefined;
  markSelected();
  if (id === undefined) return;
  byId("heading").textContent = `Cluster ${id}`;
  showPicture(id);
  showEnrichment(id);
  showMembers(id, MEMBERS_AT_FIRST);
}

// In a narrow window the cluster stands below the table, out of sight.
function choose(id) {
  select(id);
  if (byId("detail").getBoundingClientRect().top > innerHeight - 100) byId("detail").scrollIntoView();
}

// A whole name wins over parts of others, and the cluster that holds it most often comes first.
function search() {
  const query = byId("search").value.trim().toLowerCase();
  const matching = (test) => lowerNames.flatMap((name, node) => (query && test(name) ? [node] : []));
  const whole = matching((name) => name === query);
  state.hits = new Set(whole.length ? whole : matching((name) => name.includes(query)));
  const degrees = data.members.map((flat) => {
    let sum = 0;
    for (let i = 0; query && i < flat.length; i += 3) sum += state.hits.has(flat[i]) ? flat[i + 2] : 0;
    return sum;
  });
  state.rows = all.filter((id) => !query || degrees[id] > 0).sort((a, b) => degrees[b] - degrees[a] || a - b);
  Object.assign(state, { sortBy: query ? null : "cluster", order: 1 });
  const count = `${state.rows.length.toLocaleString("en")} cluster${state.rows.length === 1 ? "" : "s"}`;
  const found = whole.length ? `with “${data.names[whole[0]]}”` : `with a name that contains “${query}”`;
  byId("status").textContent = query ? `${count} ${found}.` : `${count}. Choose a row to see it, or a header to sort.`;
  turnTo(0);
  select(state.rows[0]);
}

byId("search").oninput = search;
byId("previous").onclick = () => turnTo(state.page - 1);
byId("next").onclick = () => turnTo(state.page + 1);
search();
