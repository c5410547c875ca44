// The work orders of the year or of one day, a page at a time.

import { get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { addDays, amount, counted, fullDay } from "../../core/format.js";
import { button } from "../../parts/controls.js";
import { hint, table } from "../../parts/layout.js";
import { pageButtons } from "../../parts/pages.js";
import { isVisit, visitOf, weekOf } from "./place.js";

const PAGE = 50;

/**
 * The list for the place that the planner is looking at.
 * @param {import("./desk.js").Desk} desk
 */
export async function orderList(desk) {
  const { zoom, date, offset } = desk.place;
  const day = zoom === "day" ? date : null;
  /** @type {Schemas["OrderPage"]} */
  const { count, orders } = await get(`${desk.path}/orders`, { ...desk.filter, day, offset, limit: PAGE });
  const rows = orders.map((order, at) => [
    button(order.asset, () => desk.look({ chosen: visitOf(order), date: day ?? order.date ?? date }), {
      id: `order-row-${at}`,
      class: "link",
      "aria-pressed": isVisit(order, desk.place.chosen),
    }),
    order.job,
    fullDay(order.date ?? date),
    order.craft,
    desk.why(order),
    amount(order.hours, "hours"),
  ]);
  return h(
    "section",
    { class: "panel", "aria-label": "Work orders" },
    h(
      "div",
      { class: "spread" },
      h("h2", {}, counted(count, "work order"), day && ` on ${fullDay(day)}`),
      day && h("div", { class: "actions" }, otherDay(desk, "‹ Day before", -1), otherDay(desk, "Day after ›", 1)),
    ),
    count ? table(["Asset", "Job", "Day", "Craft", "Why here", "Hours"], rows, 5) : hint("Nothing here matches."),
    pageButtons("page", { offset, limit: PAGE, count }, (to) => desk.look({ offset: to })),
  );
}

/**
 * @param {import("./desk.js").Desk} desk
 * @param {string} label
 * @param {number} by
 */
function otherDay(desk, label, by) {
  const date = addDays(desk.place.date, by);
  return button(label, () => desk.look({ date }), {
    id: `day${by}`,
    disabled: !desk.plan.weeks[weekOf(desk.plan, date)],
  });
}
