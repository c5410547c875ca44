// One visit: its window, why it is where it is, and the controls to move and lock it.

import { ApiError, get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { addDays, amount, counted, day, dayAndMonth, daysBetween, fullDay } from "../../core/format.js";
import { button, field, form } from "../../parts/controls.js";
import { callout, hint } from "../../parts/layout.js";
import { isVisit, visitOf } from "./place.js";

/** @typedef {import("./desk.js").Desk} Desk */

const NEIGHBOURS = 3;

/**
 * The content of the panel beside the board.
 * @param {Desk} desk
 */
export async function visitPanel(desk) {
  const orders = await ordersOfChosenJob(desk);
  const parts = orders.filter((order) => isVisit(order, desk.place.chosen));
  const [order] = parts;
  if (!order?.date) {
    return [
      h("h2", {}, "Overrule the plan"),
      hint("Choose a work order to see its window and why it is there, or to type a new date."),
      hint("In a week, drag a card to another day, or onto the week before or after."),
      hint("Lock the visits that must stay. Then level the rest around them."),
    ];
  }
  const visits = [...new Map(orders.map((each) => [each.visit, each])).values()];
  const close = button("✕", () => desk.look({ chosen: null }), { class: "quiet", "aria-label": "Close the visit" });
  const facts = {
    Planned: fullDay(order.date) + (order.end && order.end !== order.date ? ` to ${fullDay(order.end)}` : ""),
    Due: order.due ? `${fullDay(order.due)}${offsetFrom(order.due, order.date)}` : "The list gives no date",
    "Why here": desk.why(order),
    Work: parts.map(({ craft, hours }) => `${craft} ${hours ? amount(hours, "hours") : ""}`.trim()).join(", "),
  };
  return [
    h("div", { class: "spread" }, h("h2", {}, order.asset), close),
    h("p", {}, `${order.job}, visit ${order.visit} of ${visits.length}`),
    desk.brokenAt(order).map((rule) => callout("problem", rule.message)),
    h(
      "dl",
      { class: "facts" },
      ...Object.entries(facts).map(([name, fact]) => fact && [h("dt", {}, name), h("dd", {}, fact)]),
    ),
    windowOf(order, order.date),
    desk.editable && controls(desk, order),
    otherVisits(desk, order, visits),
  ];
}

/**
 * @param {Desk} desk
 * @returns {Promise<WorkOrder[]>}
 */
async function ordersOfChosenJob({ path, place: { chosen } }) {
  try {
    return chosen ? await get(`${path}/job`, { asset: chosen.asset, job: chosen.job }) : [];
  } catch (error) {
    // The job may have left the plan since it was chosen.
    if (error instanceof ApiError && error.status === 404) return [];
    throw error;
  }
}

/**
 * @param {string} due
 * @param {string} date
 */
function offsetFrom(due, date) {
  const late = daysBetween(due, date);
  return late ? `, so ${counted(Math.abs(late), "day")} ${late > 0 ? "late" : "early"}` : "";
}

/**
 * @param {WorkOrder} order
 * @param {string} date
 */
function windowOf({ earliest, latest, due }, date) {
  if (!earliest || !latest) return null;
  const days = [earliest, latest, date, due ?? date].sort();
  const first = days[0] ?? date;
  /** @param {string} when */
  const at = (when) => (100 * daysBetween(first, when)) / Math.max(1, daysBetween(first, days[3] ?? date));
  return [
    h("h3", {}, "Its window"),
    h("p", {}, earliest === latest ? `Only ${day(earliest)}` : `${day(earliest)} to ${day(latest)}`),
    first !== days[3] &&
      h(
        "div",
        { class: "window", "aria-hidden": true },
        h("i", { class: "allowed", style: `left: ${at(earliest)}%; right: ${100 - at(latest)}%` }),
        due && h("b", { class: "due", style: `left: ${at(due)}%` }, "due"),
        h("b", { class: "planned", style: `left: ${at(date)}%` }, "plan"),
      ),
  ];
}

/**
 * @param {Desk} desk
 * @param {WorkOrder} order
 */
function controls(desk, order) {
  const { weeks } = desk.plan;
  const range = { min: weeks[0], max: addDays(weeks.at(-1) ?? "", 6) };
  const to = h("input", { id: "move-to", type: "date", ...range, required: true, value: order.date });
  const lock = h("input", {
    id: "locked",
    type: "checkbox",
    checked: desk.isLocked(order),
    onchange: () => desk.lock(order, lock.checked),
  });
  to.addEventListener("keydown", (event) => {
    // A date that is typed but not yet sent is the first thing to take back.
    if (!(event.ctrlKey || event.metaKey) || event.key !== "z" || to.value === order.date) return;
    event.preventDefault();
    to.value = order.date ?? "";
  });
  const move = h("button", { id: "move" }, "Move");
  return [
    form(
      () => to.value !== order.date && desk.move(order, to.value),
      {},
      field("Move to", to, { beside: move, hint: "The asset's other work of that day goes along." }),
    ),
    desk.canLock(order) || lock.checked
      ? h("label", { class: "tick" }, lock, "Lock it to this day")
      : hint("This job moves only as a whole series, so it cannot be locked here. Levelling would put it back."),
  ];
}

/**
 * @param {Desk} desk
 * @param {WorkOrder} order
 * @param {WorkOrder[]} visits
 */
function otherVisits(desk, order, visits) {
  const near = visits.filter(({ visit }) => Math.abs(visit - order.visit) <= NEIGHBOURS);
  const links = near.map(
    ({ date, ...each }) =>
      date &&
      button(dayAndMonth(date), () => desk.look({ chosen: visitOf(each), date }), {
        id: `visit-${each.visit}`,
        class: "chip",
        "aria-pressed": each.visit === order.visit,
      }),
  );
  return near.length > 1 && [h("h3", {}, "Visits before and after"), h("div", { class: "chips" }, links)];
}
