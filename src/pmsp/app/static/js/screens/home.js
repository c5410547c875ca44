// The start: drop in a file, try an example, connect to Odoo, or go on with a saved list.

import { ask, get, linkTo } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { counted, day } from "../core/format.js";
import { messageOf } from "../core/notices.js";
import { redraw } from "../core/session.js";
import { button, fileButton, whileBusy } from "../parts/controls.js";
import { callout, confirmDeletion, heading, hint, panel, table } from "../parts/layout.js";
import { linkToList } from "./list/screen.js";
import { connectToOdoo } from "./odoo.js";

/** The first screen. */
export async function homeScreen() {
  /** @type {Home} */
  const home = await get("/lists");
  const problem = h("div");
  return [
    heading("Level your maintenance plan", "Bring the job list that you have. Get back a plan with no peaks."),
    problem,
    h("div", { class: "start" }, dropZone(home.upload_limit, problem), h("div", {}, examples(home), odoo())),
    home.lists.length > 0 && savedLists(home),
    intervals(),
    h(
      "footer",
      {},
      h("span", {}, "Your data stays on this computer."),
      h("a", { href: linkTo("/docs"), target: "_blank" }, "Routes for programmers"),
    ),
  ];
}

/**
 * @param {number} limit
 * @param {Element} problem
 */
function dropZone(limit, problem) {
  const largest = `${Math.round(limit / 2 ** 20)} MB`;
  /** @param {File} file */
  async function upload(file) {
    /** @param {string} why */
    const refuse = (why) => fill(problem, callout("problem", [h("strong", {}, "That file cannot be used. "), why]));
    fill(problem);
    if (file.size > limit) return refuse(`${file.name} is larger than the limit of ${largest}.`);
    await ask("POST", "/lists", { body: file }).then(
      (list) => location.assign(linkToList(list)),
      (error) => refuse(messageOf(error)),
    );
  }
  const zone = h(
    "section",
    { class: "drop", "aria-label": "Drop zone" },
    h("h2", {}, "Drop your job list here"),
    hint("One row per job, with its asset and how often it is due."),
    fileButton("Choose a file", upload, { class: "primary" }),
    h("small", {}, `Excel, CSV, ODS or JSON, as your maintenance system exports it. Up to ${largest}.`),
  );
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    const file = event.dataTransfer?.files[0];
    if (file) whileBusy(zone.querySelector("button") ?? zone, () => upload(file));
  });
  return zone;
}

/** @param {Home} home */
function examples(home) {
  const choices = home.examples.map(({ name, title, description }) =>
    button(
      [h("strong", {}, title), h("small", {}, description)],
      async () => location.assign(linkToList(await ask("POST", `/examples/${name}`))),
      { class: "choice" },
    ),
  );
  return panel("Or try an example", choices);
}

function odoo() {
  const words = hint("Read the preventive requests, and send the new dates back.");
  return h("section", { class: "panel spread", "aria-label": "Odoo" }, words, button("Connect to Odoo", connectToOdoo));
}

function intervals() {
  const words = hint("Have records of failures? See at what age each part is best replaced.");
  const link = h("a", { class: "button", href: "#/intervals" }, "Check your intervals");
  return h("section", { class: "panel spread", "aria-label": "Intervals" }, words, link);
}

/** @param {Home} home */
function savedLists({ lists }) {
  const rows = lists.map((list) => {
    const scenarios = counted(list.scenarios.length, "scenario");
    const remove = () =>
      confirmDeletion(`Delete ${list.file_name}?`, `The app's copy and its ${scenarios} go for good.`, () =>
        ask("DELETE", `/lists/${list.id}`, { query: { revision: list.revision } }).finally(redraw),
      );
    const added = new Date(list.added).toLocaleString("sv");
    return [
      h("a", { href: linkToList(list) }, list.file_name),
      `${day(added.slice(0, 10))}, ${added.slice(11, 16)}`,
      list.scenarios.map(({ name }) => name).join(", "),
      button("Delete", remove, { class: "quiet", "aria-label": `Delete ${list.file_name}` }),
    ];
  });
  return panel("Your lists", table(["File", "Added", "Scenarios", ""], rows, 3));
}
