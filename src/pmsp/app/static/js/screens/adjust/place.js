// Where the planner is looking. It outlives a reload, and is shared by the scenarios of one site.

import { daysBetween } from "../../core/format.js";
import { go, stepLink } from "../../core/session.js";

/** @typedef {{asset: string, job: string, id: string}} Visit */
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

addEventListener("pagehide", () => {
  for (const [listId, place] of places) sessionStorage.setItem(`place ${listId}`, JSON.stringify(place));
});

/**
 * The place in a scenario's plan, which starts at its first week.
 * @param {Scenario} scenario
 * @param {PlanOverview} plan
 */
export function placeIn({ list_id: listId }, plan) {
  const first = plan.weeks[0] ?? "";
  const fresh = { zoom: "week", date: first, craft: "", search: "", offset: 0, chosen: null };
  /** @type {Place} */
  const place = places.get(listId) ?? { ...fresh, ...JSON.parse(sessionStorage.getItem(`place ${listId}`) ?? "{}") };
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
  return order.id === visit?.id;
}

/**
 * Only what names a visit, in this plan and in later ones.
 * @param {Visit} order
 */
export function visitOf({ asset, job, id }) {
  return { asset, job, id };
}
