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
 * The address of one of a scenario's steps.
 * @param {number} scenarioId
 * @param {string} step
 */
export function stepLink(scenarioId, step) {
  return `#/${scenarioId}/${step}`;
}

/**
 * Shows the screen at an address, even if it is the present one.
 * @param {string} hash
 */
export function go(hash) {
  if (location.hash === hash) redraw();
  else location.hash = hash;
}

/**
 * Fetches a scenario with its list, once every change has been answered.
 * @param {number} scenarioId
 * @returns {Promise<Opened>}
 */
export async function open(scenarioId) {
  await settled();
  /** @type {Scenario} */
  const scenario = await get(`/scenarios/${scenarioId}`);
  return { scenario, list: await get(`/lists/${scenario.list_id}`) };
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
 * Changes how a list is read.
 * @param {Opened} opened
 * @param {(reading: ReadingAnswers) => ReadingAnswers} change
 */
export function changeReading(opened, change) {
  return inTurn(async () => {
    const { id, revision, reading } = opened.list;
    opened.list = await ask("PUT", `/lists/${id}/reading`, { query: { revision }, body: change(reading) });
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
      count(-1, true);
      if (error instanceof ApiError && error.stale) redraw();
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
