// What the parts of the adjusting screen share: the plan, the place in it, and the changes to it.

import { ApiError, get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { capitalised, fullDay } from "../../core/format.js";
import { notify } from "../../core/notices.js";
import { changeScenario } from "../../core/session.js";
import { stepHistory } from "../../frame.js";
import { button } from "../../parts/controls.js";
import { bullets, confirmed } from "../../parts/layout.js";
import { shortfallText } from "../../parts/problems.js";
import { placeIn, visitOf } from "./place.js";

/** @type {Record<string, string>} Fuller words for those of the library's reasons that need them. */
const REASONS = {
  "as due": "It is due that day",
  overdue: "It was overdue",
  frozen: "It is in the frozen days",
  locked: "It is locked in the list",
  "named day": "Its interval names the day",
  shutdown: "It needs the shutdown",
  "no due date": "It had no due date, and fits here",
  "cheaper stop": "Stopping the line costs less here",
  "standby asset or level work": "To keep its standby running, or to level the work",
};

/** One scenario's plan, open for looking and overruling. */
export class Desk {
  /**
   * @param {Opened} opened
   * @param {PlanOverview} plan
   * @param {() => Promise<void>} draw Draws the screen's parts again.
   */
  constructor(opened, plan, draw) {
    this.opened = opened;
    this.plan = plan;
    this.draw = draw;
    this.place = placeIn(opened.scenario, plan);
    this.path = `/scenarios/${opened.scenario.id}/plan`;
  }

  /** The filter, as the routes take it. */
  get filter() {
    return { craft: this.place.craft || null, search: this.place.search };
  }

  /** What the loads count. */
  get unit() {
    return this.plan.figures.total.unit;
  }

  /** Whether the plan can be changed by hand: an outdated one cannot. */
  get editable() {
    return !this.opened.scenario.plan?.outdated;
  }

  /**
   * Looks somewhere else.
   * @param {Partial<import("./place.js").Place>} change
   */
  look(change) {
    Object.assign(this.place, "chosen" in change ? {} : { offset: 0 }, change);
    return this.draw();
  }

  /** @param {WorkOrder} order */
  isLocked(order) {
    return (this.opened.scenario.rules.pins ?? []).some((pin) =>
      pin.id ? pin.id === order.id : pin.asset === order.asset && pin.job === order.job && pin.date === order.date,
    );
  }

  /**
   * Whether a later plan could keep it on its day: a rigid job that has left its series cannot be.
   * @param {WorkOrder} order
   */
  canLock(order) {
    return !this.plan.off_series.some(([asset, job]) => asset === order.asset && job === order.job);
  }

  /**
   * Why a work order is on its day.
   * @param {WorkOrder} order
   */
  why(order) {
    if (this.isLocked(order)) return "You locked it";
    if (this.plan.hand_moves.some(([asset, date]) => asset === order.asset && date === order.date))
      return "You moved it";
    return REASONS[order.why] ?? capitalised(order.why);
  }

  /**
   * The rules that are broken at this work order.
   * @param {WorkOrder} order
   */
  brokenAt({ asset, job, date }) {
    return this.plan.broken_rules.filter(
      (rule) => rule.asset === asset && [job, ""].includes(rule.job) && rule.date === date,
    );
  }

  /**
   * Moves a visit, and says which rules that breaks.
   * @param {WorkOrder} order
   * @param {string} to
   * @returns {Promise<void>}
   */
  async move(order, to, withLocks = false) {
    const wasFeasible = this.plan.feasible;
    const then = { chosen: visitOf(order), date: to };
    /** @type {Schemas["Moved"] | ApiError} */
    const verdict = await this.#change("POST", "/moves", order, { to, with_locks: withLocks }, then).catch((error) =>
      error instanceof ApiError && error.refusal.unconfirmed ? error : Promise.reject(error),
    );
    if (verdict instanceof ApiError) {
      const agreed = await confirmed("Move a locked visit too?", verdict.message, ["Leave them", "Move anyway"]);
      return agreed ? this.move(order, to, true) : undefined;
    }
    const broken = [...verdict.broken_rules.map((rule) => rule.message), ...verdict.shortfalls.map(shortfallText)];
    if (wasFeasible && !this.plan.feasible && !broken.length)
      broken.push("That week is now over its budget or its hours.");
    const lock = button("Lock it there", () => this.lock(order, true), { id: "lock-there" });
    const moved = `Moved ${order.asset}, ${order.job} to ${fullDay(to)}.`;
    const words = broken.length
      ? [h("strong", {}, `${moved} That breaks ${broken.length > 1 ? "these rules" : "a rule"}:`), bullets(broken)]
      : `${moved} That breaks no rule.`;
    const actions = h(
      "div",
      { class: "actions" },
      !this.isLocked(order) && this.canLock(order) && lock,
      button("Undo the move", () => stepHistory("undo", verdict.scenario)),
    );
    notify([h("div", {}, words), actions], broken.length > 0);
  }

  /**
   * @param {WorkOrder} order
   * @param {boolean} locked
   */
  lock(order, locked) {
    document.getElementById("lock-there")?.remove();
    return this.#change("PUT", "/locks", order, { locked }, {});
  }

  /**
   * @param {string} method
   * @param {string} path
   * @param {WorkOrder} order
   * @param {object} body
   * @param {Partial<import("./place.js").Place>} then Where to look once it is done.
   */
  async #change(method, path, { asset, job, visit }, body, then) {
    try {
      const answer = await changeScenario(this.opened, method, `/plan${path}`, { asset, job, visit, ...body });
      this.plan = await get(this.path);
      Object.assign(this.place, then);
      placeIn(this.opened.scenario, this.plan);
      return answer;
    } finally {
      // After a refusal too, which puts a dragged card back.
      await this.draw();
    }
  }
}
