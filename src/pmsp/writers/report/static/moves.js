// The searchable lists of what moved: single visits, and next due dates or starts.

const movedBy = (days) => `${counted(Math.abs(days), "day")} ${days < 0 ? "earlier" : "later"}`;

// `textsOf` gives what a search looks through in a row.
function searchableList(name, columns, rows, textsOf) {
  const search = byId(`${name}-search`);
  const foldedOnce = new Map();
  const fold = (text) => foldedOnce.get(text) ?? foldedOnce.set(text, folded(text)).get(text);
  search.oninput = () => {
    const wanted = folded(search.value.trim());
    const found = wanted ? rows.filter((row) => textsOf(row).some((text) => fold(text).includes(wanted))) : rows;
    showList(byId(`${name}-list`), columns, found, "Nothing matches.");
  };
  search.oninput();
}

function connectMoves(orders) {
  if (!byId("move-list")) return;
  const asset = (order) => orders.assets[orders.taskOf(order).asset];
  const job = (order) => orders.taskOf(order).job;
  const why = (order) => orders.reasons[orders.reason[order]];
  const columns = [
    ["Asset", asset],
    ["Job", job],
    orders.crafts.length > 1 && ["Craft", (order) => orders.taskOf(order).craft],
    ["Due", (order) => orders.dateOf(order, -orders.movedBy[order]), "date"],
    ["Planned", (order) => orders.dateOf(order), "date"],
    ["Moved", (order) => movedBy(orders.movedBy[order])],
    orders.reasons.some(Boolean) && ["Why", why],
  ].filter(Boolean);
  const moved = [...orders.task.keys()].filter((order) => orders.movedBy[order]);
  moved.sort((a, b) => Math.abs(orders.movedBy[b]) - Math.abs(orders.movedBy[a]));
  searchableList("move", columns, moved, (order) => [asset(order), job(order), why(order)]);
}

function connectChanges({ changes }) {
  if (!changes.length) return;
  const dated = changes.some(([, , , next]) => typeof next === "string");
  const shift = ([, , old, next]) => (old && next ? movedBy((Date.parse(next) - Date.parse(old)) / 864e5) : "");
  const noun = dated ? "date" : "start";
  const columns = [
    ["Asset", ([asset]) => asset],
    changes.some(([, job]) => job) && ["Job", ([, job]) => job],
    [`Old ${noun}`, ([, , old]) => old ?? "none", "date"],
    [`New ${noun}`, ([, , , next]) => next ?? "none", "date"],
    dated && ["Moved", shift],
  ].filter(Boolean);
  searchableList("change", columns, changes, ([asset, job]) => [asset, job]);
}
