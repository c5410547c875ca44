// Where the planner is looking. It outlives a redraw, and is shared by the scenarios of one list.

import { daysBetween } from "../../core/format.js";
import { go, stepLink } from "../../core/session.js";

/** @typedef {{asset: string, job: string, visit: number}} Visit */
/**
 * @typedef {object} Place
 * @property {"year" | "week" | "day"} zoom
 * @property {string} date A day of the week that is shown, or the day itself.
 * @property {string} craft
 * @property {string} search
 * @property {number} offset The first row of the list of work orders.
 * @property {Visit | null} chosen
 */

/** @type {Map<number, Place>} */
const places = new Map();

/**
 * The place in a scenario's plan, which starts at its first week.
 * @param {Scenario} scenario
 * @param {PlanOverview} plan
 */
export function placeIn({ list_id: listId }, plan) {
  const first = plan.weeks[0] ?? "";
  const place = places.get(listId) ?? { zoom: "week", date: first, craft: "", search: "", offset: 0, chosen: null };
  places.set(listId, place);
  if (!plan.weeks[weekOf(plan, place.date)]) place.date = first;
  return place;
}

/**
 * The week that holds a day, from 0.
 * @param {PlanOverview} plan
 * @param {string} date
 */
export function weekOf(plan, date) {
  return Math.floor(daysBetween(plan.weeks[0] ?? date, date) / 7);
}

/**
 * Goes to the week that holds a day.
 * @param {Scenario} scenario
 * @param {PlanOverview} plan
 * @param {string} date
 */
export function openWeek(scenario, plan, date) {
  Object.assign(placeIn(scenario, plan), { zoom: "week", date });
  go(stepLink(scenario.id, "adjust"));
}

/**
 * Whether a work order belongs to a visit.
 * @param {Visit} order
 * @param {Visit | null} visit
 */
export function isVisit(order, visit) {
  return order.asset === visit?.asset && order.job === visit.job && order.visit === visit.visit;
}

/**
 * Only the three values that name a visit.
 * @param {Visit} order
 */
export function visitOf({ asset, job, visit }) {
  return { asset, job, visit };
}
