// Reading a list from Odoo. The key lives in its input alone: it is sent with each request, and kept nowhere.

import { ApiError, ask } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { capitalised } from "../../core/format.js";
import { messageOf } from "../../core/notices.js";
import { changeSite, redraw, siteLink } from "../../core/session.js";
import { button, field, form } from "../../parts/controls.js";
import { callout, dialog, hint } from "../../parts/layout.js";

/** Asks where Odoo is, and reads its preventive requests as a new site. */
export function connectToOdoo() {
  const url = h("input", { type: "url", required: true, placeholder: "https://example.odoo.com" });
  const database = h("input", { required: true });
  const plain = h("input", { type: "checkbox" });
  const unencrypted = h(
    "label",
    { class: "tick", hidden: true },
    plain,
    "Allow http, though it sends the key unencrypted",
  );
  url.addEventListener("input", () => {
    unencrypted.hidden = !/^http:\/\/(?!localhost\b|127\.)/i.test(url.value);
  });
  const fields = [field("Address", url), unencrypted, field("Database", database)];
  readingDialog("Connect to Odoo", fields, async (key, signal) => {
    const body = { url: url.value, database: database.value, key, allow_http: plain.checked };
    location.assign(siteLink(await ask("POST", "/odoo/lists", { body, signal })));
  });
}

/**
 * Asks for the key, and makes Odoo's present requests the site's list.
 * @param {Opened} opened
 * @param {(updated: Schemas["Updated"]) => unknown} then
 */
export function readOdooAgain(opened, then) {
  const where = hint(`Database ${opened.list.origin?.database} at ${opened.list.origin?.url}.`);
  readingDialog("Read Odoo again", where, async (key, signal) => {
    then(await changeSite(opened, "POST", "/odoo/read", { key }, {}, signal));
  });
}

/** The input for the key, and its field. */
export function keyInput() {
  const key = h("input", { type: "password", required: true, autocomplete: "off" });
  return /** @type {const} */ ([
    key,
    field("API key", key, { hint: "Made in Odoo under My Preferences, Security. It is never stored." }),
  ]);
}

/**
 * Runs an action, and shows a refusal in `place`.
 * @param {Element} place
 * @param {() => Promise<void>} action
 */
export async function showingFailure(place, action) {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof ApiError) || !place.isConnected) throw error;
    if (error.refusal.stale) {
      redraw();
      throw error;
    }
    fill(place, callout("problem", capitalised(messageOf(error))));
  }
}

/**
 * Closing it in any way cancels a reading that is under way.
 * @param {string} title
 * @param {Child} fields
 * @param {(key: string, signal: AbortSignal) => Promise<void>} read
 */
function readingDialog(title, fields, read) {
  const [key, keyField] = keyInput();
  const problem = h("div");
  dialog(title, (close, closed) =>
    form(
      () => showingFailure(problem, () => read(key.value, closed).then(close)),
      {},
      hint("This only reads. You see every change before anything is sent back."),
      fields,
      keyField,
      problem,
      h("div", { class: "actions" }, button("Cancel", close), h("button", { class: "primary" }, "Read the jobs")),
    ),
  );
}
