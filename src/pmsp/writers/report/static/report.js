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
    const [hours, cost] = ["hours", "cost"].map((field) => orders.total(listed, field, period));
    const totals = [counted(listed.length, "work order"), hours && `${figure(hours)} h`, cost && `cost ${figure(cost)}`];
    const remarks = [
      totals.filter(Boolean).join(", "),
      listed.some((order) => orders.shares[order]) && `Of a long job, only its hours in this ${orders.noun} count`,
      listed.length > 1 && "Largest first",
    ];
    byId("order-total").textContent = `${remarks.filter(Boolean).join(". ")}.`;
    showDays(byId("period-days"), orders, period);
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
    const link = target.nextElementSibling;
    const period = target.dataset.steps === "days" ? orders.periodOn(detail.x.slice(0, 10)) : detail.pointIndex + 1;
    const count = choose(period, target.dataset.craft);
    link.textContent = `${orders.periods[period - 1]}: ${counted(count, "work order")} ↓`;
    link.hidden = false;
  });
  return choose;
}

function listWarnings(orders) {
  // On paper there is no button to show the rest.
  const list = (id, columns, rows) => byId(id) && addEventListener("beforeprint", showList(byId(id), columns, rows));
  const spellColumns = [
    ["Craft", ([craft]) => craft],
    ["When", ([, when]) => when],
    ["Days", ([, , days]) => figure(days), "number"],
    ["Work", ([, , , available, short]) => `${figure(available + short)} h`, "number"],
    ["Available", ([, , , available]) => `${figure(available)} h`, "number"],
    ["Short by", ([, , , , short]) => `${figure(short)} h`, "number"],
  ];
  list("shortfall-list", spellColumns, orders.spells);
  const overloadColumns = [
    ["Limit", ([name]) => name],
    ["When", ([, period]) => orders.periods[period - 1]],
    ["Load", ([, , load]) => figure(load), "number"],
    ["Capacity", ([, , , capacity]) => figure(capacity), "number"],
    ["Over by", ([, , load, capacity]) => figure(load - capacity), "number"],
  ];
  list("overload-list", overloadColumns, orders.overloads);
  const brokenColumns = [
    ["Rule", ({ rule }) => rule],
    ["What is wrong", ({ message }) => message],
  ];
  list("broken-list", brokenColumns, orders.broken);
  if (byId("overdue-list")) {
    const overdue = [...orders.task.keys()].filter((order) => orders.taskOf(order).overdue);
    list("overdue-list", orders.columns(), overdue);
  }
}

Orders.unpack(byId("list-data").textContent).then((orders) => {
  const choose = connectPeriods(orders, (period) => grid.markPeriod(period));
  const grid = new Grid(orders, choose);
  const [search, crafts] = [byId("grid-search"), byId("grid-craft")];
  fillCrafts(crafts, orders.crafts);
  search.oninput = crafts.onchange = () => grid.filter(search.value, crafts.value);
  choose(+byId("period").dataset.busiest);
  connectMoves(orders);
  connectChanges(orders);
  listWarnings(orders);
  document.body.dataset.ready = "";
});
