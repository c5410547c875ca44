// The start: go on with a site, drop in a file, try an example, or connect to Odoo.

import { ask, get } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { counted, dayAndTime } from "../core/format.js";
import { messageOf } from "../core/notices.js";
import { open, redraw, siteLink } from "../core/session.js";
import { asDropZone, button, fileButton } from "../parts/controls.js";
import { askName, callout, confirmDeletion, dialog, heading, hint, panel, table } from "../parts/layout.js";
import { updateList } from "./list/update.js";
import { connectToOdoo } from "./odoo/reading.js";

/** The first screen. */
export async function homeScreen() {
  /** @type {Home} */
  const home = await get("/lists");
  const problem = h("div");
  return [
    heading("Level your maintenance plan", "Bring the job list that you have. Get back a plan with no peaks."),
    problem,
    home.lists.length > 0 && sites(home),
    h("div", { class: "start" }, dropZone(home, problem), h("div", {}, examples(home), odoo())),
    intervals(),
    h(
      "footer",
      {},
      h("span", {}, "Your data stays on this computer."),
      h("a", { href: "/routes", target: "_blank" }, "Routes for programmers"),
    ),
  ];
}

/**
 * @param {Home} home
 * @param {Element} problem
 */
function dropZone({ lists, upload_limit: limit }, problem) {
  const largest = `${Math.round(limit / 2 ** 20)} MB`;
  /** @param {string} why */
  function refuse(why) {
    fill(problem, callout("problem", [h("strong", {}, "That file cannot be used. "), why]));
    scrollTo(0, 0);
  }
  /**
   * @param {File} file
   * @param {Schemas["ListEntry"]} [site]
   */
  async function keep(file, site) {
    try {
      if (site) await updateList(await open(site.scenarios[0]?.id ?? 0), file);
      else location.assign(siteLink(await ask("POST", "/lists", { body: file })));
    } catch (error) {
      refuse(messageOf(error));
    }
  }
  /** @param {File} file */
  function upload(file) {
    fill(problem);
    if (file.size > limit) return refuse(`${file.name} is larger than the limit of ${largest}.`);
    return lists.length ? askWhose(file, lists, (site) => keep(file, site)) : keep(file);
  }
  const zone = h(
    "section",
    { class: "drop", "aria-label": "Drop zone" },
    h("h2", {}, "Drop your job list here"),
    hint("One row per job, with its asset and how often it is due."),
    fileButton("Choose a file", upload, { class: "primary" }),
    h("small", {}, `Excel, CSV, ODS or JSON, as your maintenance system exports it. Up to ${largest}.`),
  );
  return asDropZone(zone, upload);
}

/**
 * Next month's export must not become a stranger to this month's plan.
 * @param {File} file
 * @param {Schemas["ListEntry"][]} lists
 * @param {(site?: Schemas["ListEntry"]) => Promise<unknown>} keep
 */
function askWhose(file, lists, keep) {
  dialog(`Is ${file.name} a site's new list?`, (close) => [
    hint("A site keeps its rules, answers, locks and agreed dates from one list to the next."),
    h(
      "div",
      { class: "choices" },
      lists.map((site) =>
        button(
          [h("strong", {}, `Update ${site.name}`), h("small", {}, `In place of ${site.file_name}`)],
          () => keep(site).finally(close),
          { class: "choice" },
        ),
      ),
    ),
    h(
      "div",
      { class: "actions" },
      button("Cancel", close),
      button("Start a new site", () => keep().finally(close)),
    ),
  ]);
}

/** @param {Home} home */
function examples(home) {
  const choices = home.examples.map(({ name, title, description }) =>
    button(
      [h("strong", {}, title), h("small", {}, description)],
      async () => location.assign(siteLink(await ask("POST", `/examples/${name}`))),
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
function sites({ lists }) {
  const rows = lists.map((site) => {
    const [path, query] = [`/lists/${site.id}`, { revision: site.revision }];
    const lost = `Its list, its history and its ${counted(site.scenarios.length, "scenario")} go for good.`;
    const remove = () =>
      confirmDeletion(`Delete ${site.name}?`, lost, () => ask("DELETE", path, { query }).finally(redraw));
    const rename = () =>
      askName("Rename", "", site.name, (name) => ask("PUT", `${path}/name`, { query, body: { name } }).finally(redraw));
    return [
      [
        h("a", { href: siteLink(site) }, site.name),
        site.unfinished && h("small", { class: "warn" }, " A sending is unfinished"),
      ],
      site.file_name,
      dayAndTime(site.updated),
      site.scenarios.map(({ name }) => name).join(", "),
      [
        button("Rename", rename, { class: "quiet", "aria-label": `Rename ${site.name}` }),
        button("Delete", remove, { class: "quiet", "aria-label": `Delete ${site.name}` }),
      ],
    ];
  });
  return panel("Your sites", table(["Site", "List", "Updated", "Scenarios", ""], rows, 4));
}
