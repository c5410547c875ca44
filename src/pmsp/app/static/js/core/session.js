// What is open, and the changes to it. Changes go one at a time, each with the revision last seen.

import { ApiError, ask, get } from "./api.js";

/** Fires "status" when the frame is out of date, and "redraw" when the screen is too. */
export const events = new EventTarget();

/** @type {{opened: Opened | null, saving: number, unsaved: boolean}} */
export const session = { opened: null, saving: 0, unsaved: false };

/** @type {Promise<unknown>} */
let lastChange = Promise.resolve();

/** Draws the present screen again, from what the server holds. */
export function redraw() {
  events.dispatchEvent(new Event("redraw"));
}

/**
 * The address of one of a scenario's screens.
 * @param {number} scenarioId
 * @param {string} step
 */
export function stepLink(scenarioId, step) {
  return `#/${scenarioId}/${step}`;
}

/**
 * Where a site opens: at its plan if it has one, and else at its list.
 * @param {Schemas["ListEntry"]} site
 */
export function siteLink({ scenarios: [first] }) {
  return stepLink(first?.id ?? 0, first?.has_plan ? "level" : "list");
}

/**
 * Shows the screen at an address, even if it is the present one. Resolves once the old one's notice is gone.
 * @param {string} hash
 */
export async function go(hash) {
  if (location.hash === hash) return redraw();
  location.hash = hash;
  await new Promise((done) => addEventListener("hashchange", done, { once: true }));
}

/**
 * Fetches a scenario with its site, once every change has been answered.
 * @param {number} scenarioId
 * @returns {Promise<Opened>}
 */
export async function open(scenarioId) {
  await settled();
  /** @type {Scenario} */
  const scenario = await get(`/scenarios/${scenarioId}`);
  return { scenario, list: await get(`/lists/${scenario.list_id}`, { scenario: scenarioId }) };
}

/** Resolves once every change has been answered. */
export function settled() {
  return lastChange;
}

/**
 * Changes a scenario. If the answer holds the scenario, that becomes the one in `opened`.
 * @param {{scenario: Scenario}} opened
 * @param {string} method
 * @param {string} path Below the scenario's own.
 * @param {unknown} [body]
 * @param {Query} [query]
 */
export function changeScenario(opened, method, path, body, query) {
  return inTurn(async () => {
    const { id, revision } = opened.scenario;
    const answer = await ask(method, `/scenarios/${id}${path}`, { query: { ...query, revision }, body });
    const scenario = answer?.scenario ?? answer;
    if (scenario?.id === id) opened.scenario = scenario;
    return answer;
  });
}

/**
 * Changes a site. If the answer holds the site, that becomes the one in `opened`.
 * @param {Opened} opened
 * @param {string} method
 * @param {string} path Below the site's own.
 * @param {unknown} [body]
 * @param {Query} [query]
 * @param {AbortSignal} [signal]
 */
export function changeSite(opened, method, path, body, query, signal) {
  return inTurn(async () => {
    const { id, revision } = opened.list;
    const parts = { query: { ...query, revision, scenario: opened.scenario.id }, body, signal };
    const answer = await ask(method, `/lists/${id}${path}`, parts);
    const site = answer?.site ?? answer;
    if (site?.id === id) opened.list = { ...opened.list, ...site };
    return answer;
  });
}

/**
 * @template T
 * @param {() => Promise<T>} change
 * @returns {Promise<T>}
 */
function inTurn(change) {
  count(1, false);
  const result = lastChange.then(change);
  lastChange = result.then(
    () => count(-1, false),
    (error) => {
      // A question back is no failure to save.
      const isAsked = error instanceof ApiError && (error.refusal.unconfirmed || error.refusal.questions?.length);
      count(-1, !isAsked);
      if (error instanceof ApiError && error.refusal.stale) redraw();
    },
  );
  return result;
}

/**
 * @param {number} more
 * @param {boolean} failed
 */
function count(more, failed) {
  session.saving += more;
  session.unsaved = failed;
  events.dispatchEvent(new Event("status"));
}
