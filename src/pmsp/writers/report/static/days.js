// One period's load on each of its days, craft by craft, against what the crews have.

function showDays(container, { daily, starts }, period) {
  if (!daily) return;
  const dateOf = (index) => new Date(Date.parse(daily.first_day) + index * 864e5);
  const indexOf = (date) => (date ? (Date.parse(date) - Date.parse(daily.first_day)) / 864e5 : Infinity);
  const [first, next] = [indexOf(starts[period - 1]), indexOf(starts[period])];
  const days = [...daily.working.keys()].slice(first, next);
  const parts = { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" };
  const heading = (day) =>
    element("th", { scope: "col", class: "number" }, dateOf(day).toLocaleDateString("en-GB", parts).replace(",", ""));

  function cell({ after, capacity }, day) {
    const [load, limit, working] = [after[day], capacity[day], daily.working[day]];
    const short = limit !== null && load > limit + 1e-6;
    const text = limit === null ? figure(load) : `${short ? "▲ " : ""}${figure(load)} of ${figure(limit)}`;
    const kind = short ? "short" : working ? "" : "closed";
    return element("td", { class: `number ${kind}` }, working || load ? text : "");
  }

  const unit = daily.crafts[0]?.unit === "jobs" ? "Jobs" : "Hours";
  const limited = daily.crafts.some(({ capacity }) => capacity[first] !== null);
  const corner = element("th", { scope: "col" }, limited ? `${unit}, of those available` : unit);
  const rows = daily.crafts.map((craft) => {
    const name = element("th", { scope: "row" }, craft.name === craft.unit ? "All work" : craft.name);
    return element("tr", {}, name, ...days.map((day) => cell(craft, day)));
  });
  const head = element("thead", {}, element("tr", {}, corner, ...days.map(heading)));
  container.replaceChildren(element("table", {}, head, element("tbody", {}, ...rows)));
  container.hidden = false;
}
