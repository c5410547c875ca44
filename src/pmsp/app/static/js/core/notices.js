// The one message at the foot of the window.

import { ApiError } from "./api.js";
import { byId, fill, h } from "./dom.js";

const SHOWN_FOR = 8000;
let timer = 0;

/**
 * Says what happened. A problem stays until it is closed.
 * @param {Child} content
 */
export function notify(content, problem = false) {
  const close = h("button", { type: "button", class: "quiet", "aria-label": "Close", onclick: clearNotice }, "✕");
  const kind = { class: problem ? "notice problem" : "notice", role: problem ? "alert" : "status" };
  fill(byId("notices"), h("div", kind, h("div", {}, content), close));
  clearTimeout(timer);
  if (!problem) timer = setTimeout(clearNotice, SHOWN_FOR);
}

/** Takes the message away. */
export function clearNotice() {
  fill(byId("notices"));
}

/**
 * What went wrong, for the planner.
 * @param {unknown} error
 */
export function messageOf(error) {
  if (!(error instanceof ApiError)) return `Something went wrong in the page: ${error}`;
  return error.refusal.stale ? `${error.message} You now see the latest version.` : error.message;
}

/**
 * Shows a failure that nothing else has dealt with.
 * @param {unknown} error
 */
export function report(error) {
  if (!(error instanceof ApiError)) console.error(error);
  notify(messageOf(error), true);
}
