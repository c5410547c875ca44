// Connects the report's charts, lists and grid.

function connectPeriods(orders, onChoice) {
  const [periods, crafts] = [byId("period"), byId("order-craft")];
  const columns = orders.columns();
  const links = document.querySelectorAll(".chosen");
  orders.periods.forEach((name, index) => periods.append(new Option(name, index + 1)));
  fillCrafts(crafts, orders.crafts);

  function choose(period, craft = crafts.value) {
    if (period < 1 || period > orders.periods.length) return;
    periods.value = period;
    crafts.value = orders.crafts.length > 1 && orders.crafts.includes(craft) ? craft : "";
    const listed = orders.ofPeriod[period - 1]
      .filter((order) => !crafts.value || orders.taskOf(order).craft === crafts.value)
      .sort((a, b) => orders.taskOf(b).size - orders.taskOf(a).size);
    const [hours, cost] = [orders.total(listed, "hours"), orders.total(listed, "cost")];
    const totals = [counted(listed.length, "work order"), hours && `${figure(hours)} h`, cost && `cost ${figure(cost)}`];
    byId("order-total").textContent = `${totals.filter(Boolean).join(", ")}.${listed.length > 1 ? " Largest first." : ""}`;
    byId("period-name").textContent = `: ${orders.periods[period - 1]}${crafts.value && `, ${crafts.value}`}`;
    showList(byId("order-list"), columns, listed);
    links.forEach((link) => (link.hidden = true));
    charts.mark(period - 1);
    onChoice(period);
    return listed.length;
  }

  periods.onchange = crafts.onchange = () => choose(+periods.value);
  byId("previous-period").onclick = () => choose(+periods.value - 1);
  byId("next-period").onclick = () => choose(+periods.value + 1);
  for (const link of document.querySelectorAll("a[data-period]")) {
    link.onclick = () => choose(+link.dataset.period, link.dataset.craft);
  }
  // The list may be off the screen, so the chart offers a link to it.
  addEventListener("pointchosen", ({ target, detail }) => {
    const [caption, link] = [target.previousElementSibling, target.nextElementSibling];
    const count = choose(detail + 1, caption.textContent);
    link.textContent = `${orders.periods[detail]}: ${counted(count, "work order")} ↓`;
    link.hidden = false;
  });
  return choose;
}

function connectChanges({ changes }) {
  if (!changes.length) return;
  const dated = changes.some(([, , , next]) => typeof next === "string");
  const shift = ([, , old, next]) => {
    const days = (Date.parse(next) - Date.parse(old)) / 864e5;
    return old && next ? `${counted(Math.abs(days), "day")} ${days < 0 ? "earlier" : "later"}` : "";
  };
  const noun = dated ? "date" : "start";
  const columns = [
    ["Asset", ([asset]) => asset],
    changes.some(([, job]) => job) && ["Job", ([, job]) => job],
    [`Old ${noun}`, ([, , old]) => old ?? "none", "date"],
    [`New ${noun}`, ([, , , next]) => next ?? "none", "date"],
    dated && ["Moved", shift],
  ].filter(Boolean);
  const search = byId("change-search");
  search.oninput = () => {
    const wanted = folded(search.value.trim());
    const found = ([asset, job]) => !wanted || folded(asset).includes(wanted) || folded(job).includes(wanted);
    showList(byId("change-list"), columns, changes.filter(found), "No change matches.");
  };
  search.oninput();
}

// On paper there is no button to show the rest.
function listWarnings(orders) {
  if (byId("overload-list")) {
    const columns = [
      ["Limit", ([name]) => name],
      ["When", ([, period]) => orders.periods[period - 1]],
      ["Load", ([, , load]) => figure(load), "number"],
      ["Capacity", ([, , , capacity]) => figure(capacity), "number"],
      ["Over by", ([, , load, capacity]) => figure(load - capacity), "number"],
    ];
    addEventListener("beforeprint", showList(byId("overload-list"), columns, orders.overloads));
  }
  if (byId("overdue-list")) {
    const overdue = [...orders.task.keys()].filter((order) => orders.taskOf(order).overdue);
    addEventListener("beforeprint", showList(byId("overdue-list"), orders.columns(), overdue));
  }
}

Orders.unpack(byId("list-data").textContent).then((orders) => {
  const choose = connectPeriods(orders, (period) => grid.markPeriod(period));
  const grid = new Grid(orders, choose);
  const [search, crafts] = [byId("grid-search"), byId("grid-craft")];
  fillCrafts(crafts, orders.crafts);
  search.oninput = crafts.onchange = () => grid.filter(search.value, crafts.value);
  choose(+byId("period").dataset.busiest);
  connectChanges(orders);
  listWarnings(orders);
  document.body.dataset.ready = "";
});
