// A week as a column of cards for each day. A card can be dragged to another day, or to the next week.

import { get, printLink } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { addDays, amount, counted, day, dayAndMonth, figure, fullDay, weekday } from "../../core/format.js";
import { button, onChange, select } from "../../parts/controls.js";
import { asDraggable, asTarget } from "./dragging.js";
import { isVisit, visitOf, weekOf } from "./place.js";

/** @typedef {import("./desk.js").Desk} Desk */

/**
 * The board of the week that the planner is looking at.
 * @param {Desk} desk
 */
export async function weekBoard(desk) {
  const week = weekOf(desk.plan, desk.place.date);
  /** @type {Day[]} */
  const days = await get(`${desk.path}/weeks/${week + 1}`, desk.filter);
  const busiest = Math.max(1, ...days.flatMap(({ load, available }) => [load, available ?? 0]));
  const sheet = printLink(`${desk.path}/weeks/${week + 1}/sheet`, { craft: desk.filter.craft });
  return h(
    "section",
    { class: "panel", "aria-label": "The week" },
    h(
      "div",
      { class: "spread weeks" },
      weekChooser(desk, week),
      h("a", { href: sheet, target: "_blank" }, "Print this week"),
    ),
    h("div", { class: "board" }, ...days.map((each) => column(desk, each, busiest))),
  );
}

/**
 * @param {Desk} desk
 * @param {number} week
 */
function weekChooser(desk, week) {
  const { weeks } = desk.plan;
  /**
   * @param {string} label
   * @param {number} by
   */
  function neighbour(label, by) {
    const date = weeks[week + by];
    const element = button(label, () => date && desk.look({ date }), { id: `week${by}`, disabled: !date });
    return date ? asTarget(element, desk, (order) => addDays(order.date ?? date, 7 * by)) : element;
  }
  const names = weeks.map((date) => /** @type {const} */ ([date, `Week of ${day(date)}`]));
  const menu = select(names, weeks[week] ?? "", { id: "week", "aria-label": "Week to show" });
  return h(
    "div",
    { class: "actions" },
    neighbour("‹ Week before", -1),
    onChange(menu, (date) => desk.look({ date })),
    neighbour("Week after ›", 1),
  );
}

/**
 * @param {Desk} desk
 * @param {Day} shown
 * @param {number} busiest
 */
function column(desk, { date, working, load, available, short, count, orders }, busiest) {
  const openDay = () => desk.look({ zoom: "day", date });
  const idle = !working && count === 0;
  const hours = available ? `${figure(load)} of ${amount(available, desk.unit)}` : amount(load, desk.unit);
  const title = h("strong", {}, idle ? weekday(date) : `${weekday(date)} ${dayAndMonth(date)}`);
  const head = button([title, h("small", {}, idle ? "off" : hours)], openDay, { class: "day-head" });
  const filled = h("i", { style: `width: ${(100 * load) / busiest}%` });
  const element = h(
    "div",
    { class: idle ? "day idle" : "day", "data-date": date, role: "group", "aria-label": fullDay(date) },
    h("div", { class: "day-top" }, head, !idle && h("div", { class: short.length ? "gauge over" : "gauge" }, filled)),
    short.length > 0 && h("small", { class: "warn" }, `Short: ${short.join(", ")}`),
    h("div", { class: "stack" }, ...orders.map((order) => card(desk, order, date))),
    count > orders.length && button(`All ${counted(count, "order")}`, openDay, { class: "link" }),
  );
  return asTarget(element, desk, () => date);
}

/**
 * @param {Desk} desk
 * @param {WorkOrder} order
 * @param {string} date
 */
function card(desk, order, date) {
  const goesOn = order.date !== date;
  const broken = desk.brokenAt(order).length > 0;
  const marks = [goesOn && "goes on", desk.isLocked(order) && "locked", broken && "breaks a rule"].filter(Boolean);
  const choose = () => desk.look({ chosen: visitOf(order) });
  // Not a button element: Firefox does not let those be dragged.
  const element = h(
    "div",
    {
      id: `order-${JSON.stringify([order.id, order.craft, date])}`,
      class: ["order", goesOn && "goes-on", broken && "broken"].filter(Boolean).join(" "),
      role: "button",
      tabindex: 0,
      title: [order.asset, order.job, order.craft].filter(Boolean).join("\n"),
      draggable: String(desk.editable && !goesOn),
      "aria-pressed": isVisit(order, desk.place.chosen),
      onclick: choose,
    },
    h("strong", {}, order.asset),
    h("span", {}, order.job),
    h("span", {}, order.hours > 0 && amount(order.hours, "hours")),
    marks.length > 0 && h("small", {}, marks.join(", ")),
  );
  element.addEventListener("keydown", async (event) => {
    const neighbour = cardBeside(element, event.key);
    if (neighbour instanceof HTMLElement) {
      event.preventDefault();
      neighbour.focus();
    }
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    await choose();
    document.getElementById("move-to")?.focus();
  });
  return asDraggable(element, order);
}

/**
 * The card that an arrow key leads to.
 * @param {Element} card
 * @param {string} key
 */
function cardBeside(card, key) {
  const stacks = [...document.querySelectorAll(".stack:not(:empty)")];
  const at = stacks.findIndex((stack) => stack.contains(card));
  return {
    ArrowUp: card.previousElementSibling,
    ArrowDown: card.nextElementSibling,
    ArrowLeft: stacks[at - 1]?.firstElementChild,
    ArrowRight: stacks[at + 1]?.firstElementChild,
  }[key];
}
