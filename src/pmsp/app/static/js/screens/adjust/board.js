// A week as a column of cards for each day. A card can be dragged to another day, or to the next week.

import { get, linkTo } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { addDays, amount, counted, day, dayAndMonth, figure, fullDay, weekday } from "../../core/format.js";
import { button, onChange, select } from "../../parts/controls.js";
import { isVisit, visitOf, weekOf } from "./place.js";

/** @typedef {import("./desk.js").Desk} Desk */

/** @type {{order: WorkOrder, card: HTMLElement} | null} */
let dragged = null;

/**
 * The board of the week that the planner is looking at.
 * @param {Desk} desk
 */
export async function weekBoard(desk) {
  const week = weekOf(desk.plan, desk.place.date);
  /** @type {Day[]} */
  const days = await get(`${desk.path}/weeks/${week + 1}`, desk.filter);
  const busiest = Math.max(1, ...days.flatMap(({ load, available }) => [load, available ?? 0]));
  const sheet = linkTo(`${desk.path}/weeks/${week + 1}/sheet`, { craft: desk.filter.craft });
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
  const element = h(
    "div",
    { class: idle ? "day idle" : "day", "data-date": date, role: "group", "aria-label": fullDay(date) },
    button([title, h("small", {}, idle ? "off" : hours)], openDay, { class: "day-head" }),
    !idle &&
      h(
        "div",
        { class: short.length ? "gauge over" : "gauge" },
        h("i", { style: `width: ${(100 * load) / busiest}%` }),
      ),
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
      id: `order-${JSON.stringify([order.asset, order.job, order.visit, order.craft, date])}`,
      class: ["order", goesOn && "goes-on", broken && "broken"].filter(Boolean).join(" "),
      role: "button",
      tabindex: 0,
      title: [order.asset, order.job, order.craft].filter(Boolean).join("\n"),
      draggable: String(desk.editable && !goesOn),
      "aria-pressed": isVisit(order, desk.place.chosen),
      onclick: choose,
    },
    h("strong", {}, order.asset),
    h("span", { class: "hours" }, order.hours > 0 && amount(order.hours, "hours")),
    h("span", { class: "job" }, order.job),
    marks.length > 0 && h("small", {}, marks.join(", ")),
  );
  element.addEventListener("keydown", async (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    await choose();
    document.getElementById("move-to")?.focus();
  });
  element.addEventListener("dragstart", (event) => {
    event.dataTransfer?.setData("text/plain", order.asset);
    dragged = { order, card: element };
    showWindow(order);
  });
  element.addEventListener("dragend", endDrag);
  return element;
}

/**
 * Lets a card be dropped on an element.
 * @param {HTMLElement} element
 * @param {Desk} desk
 * @param {(order: WorkOrder) => string} dayFor
 */
function asTarget(element, desk, dayFor) {
  element.classList.add("target");
  element.addEventListener("dragover", (event) => {
    if (!dragged) return;
    event.preventDefault();
    element.classList.add("over");
  });
  element.addEventListener("dragleave", () => element.classList.remove("over"));
  element.addEventListener("drop", (event) => {
    if (!dragged) return;
    event.preventDefault();
    const { order, card } = dragged;
    endDrag();
    if (dayFor(order) === order.date) return;
    // The card moves at once, and the verdict follows.
    card.classList.add("moving");
    element.querySelector(".stack")?.prepend(card);
    desk.move(order, dayFor(order));
  });
  return element;
}

/** @param {WorkOrder} order */
function showWindow({ earliest, latest }) {
  document.body.classList.add("dragging");
  for (const column of document.querySelectorAll(".day")) {
    const date = column.getAttribute("data-date") ?? "";
    column.classList.toggle("outside", date < (earliest ?? date) || date > (latest ?? date));
  }
}

function endDrag() {
  dragged = null;
  document.body.classList.remove("dragging");
  for (const element of document.querySelectorAll(".target")) element.classList.remove("over", "outside");
}
