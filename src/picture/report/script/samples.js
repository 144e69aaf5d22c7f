// The chosen cluster in the user's samples and slices: the traits that go with it, its activity in
// each sample, and its size in each slice of time.

const traitsOf = (place) => data.traits[place];

const TRAIT_FIELDS = [
  { heading: "trait", isText: true, value: (trait) => trait.name },
  { heading: "samples", value: (trait) => trait.samples },
  { heading: "correlation", value: (trait) => trait.correlation },
  { heading: "p-value", value: (trait) => trait.p },
  { heading: "q-value", value: (trait) => trait.q },
];

const ACTIVITY_FIELDS = [
  { heading: "sample", isText: true, value: (row) => row.name },
  { heading: "activity", value: (row) => row.value },
];

function activityOf(place) {
  const rows = data.activity.rows[place].map((value, number) => ({ name: data.activity.samples[number], value }));
  return rows.filter((row) => row.value !== null);
}

// The trait that goes best with a cluster, in a few words, if any is significant.
function leadingTrait(place) {
  const best = data.traits?.[place].find((trait) => trait.isSignificant && trait.correlation !== null);
  return best ? `Goes with ${best.name} (correlation ${best.correlation.toFixed(2)})` : undefined;
}

function traitsPart(place) {
  if (!traitsOf(place).length) return [element("h3", {}, "Traits"), help("The table of traits has no row for it.")];
  return [
    listHeading("Traits", "traits", place, traitsOf, TRAIT_FIELDS),
    help(
      "The correlation of its activity with each trait, from −1 to 1, over the samples that have both. ",
      "Judge by the q-value, which allows for the number of tests.",
    ),
    listing(traitsOf(place), TRAIT_FIELDS, undefined, 5),
  ];
}

// A bar for each of `rows`, up or down from 0, between the names of the first and the last.
function bars(rows, title) {
  const high = rows.reduce((most, row) => Math.max(most, row.value), 0);
  const low = rows.reduce((least, row) => Math.min(least, row.value), 0);
  const bar = ({ name, value }, i) => {
    const box = { x: i, y: high - Math.max(value, 0), width: 0.85, height: Math.abs(value) };
    const colour = low < 0 && value > 0 ? "#b2182b" : "#2166ac";
    return svgElement("rect", { ...box, fill: colour }, svgElement("title", {}, `${name}: ${format(value)}`));
  };
  const range = `from ${format(low)} to ${format(high)}`;
  const frame = { viewBox: `0 0 ${rows.length} ${high - low || 1}`, preserveAspectRatio: "none" };
  return [
    svgElement("svg", { class: "bars", role: "img", "aria-label": `${title}, ${range}`, ...frame }, rows.map(bar)),
    element("div", { class: "bar heading" }, small(rows[0].name), small(`bars ${range}`), small(rows.at(-1).name)),
  ];
}

function activityPart(place) {
  const rows = activityOf(place);
  if (!rows.length) return [element("h3", {}, "Activity"), help("The table of activities has no row for it.")];
  const furthestFirst = [...rows].sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  return [
    listHeading(`Activity in ${counted(rows.length, "sample")}`, "activity", place, activityOf, ACTIVITY_FIELDS),
    help(
      "Activity sums up the members' measurements: above 0 they are high in a sample, and below 0 low. ",
      "The bars are the samples in their given order, and the list starts with those furthest from 0.",
    ),
    bars(rows, "Activity"),
    listing(furthestFirst, ACTIVITY_FIELDS, undefined, 5),
  ];
}

const slicesOf = (place) =>
  data.slices.names.map((name, number) => ({ name, value: data.slices.sizes[place][number] ?? 0 }));

function slicesPart(place) {
  const { word } = data.slices;
  const fields = [
    { heading: word, isText: true, value: (row) => row.name },
    { heading: "members", value: (row) => row.value },
  ];
  const title = `Members in each ${word}`;
  return [
    listHeading(title, `${word}s`, place, slicesOf, fields),
    bars(slicesOf(place), title),
    listing(slicesOf(place), fields, undefined, 5),
  ];
}
