// Step 7: the plan as files, as a sheet to print, as a command line, and back into Odoo.

import { download, get, linkTo } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { day } from "../core/format.js";
import { notify } from "../core/notices.js";
import { button, field, select } from "../parts/controls.js";
import { bullets, heading, hint, panel } from "../parts/layout.js";
import { ALL_CRAFTS, craftOptions } from "../parts/loads.js";
import { planProblems } from "../parts/problems.js";
import { withoutFlags } from "../parts/wording.js";
import { openWeek } from "./adjust/place.js";
import { noPlanYet, outdatedWarning } from "./level/start.js";
import { odooPanel } from "./odoo.js";

const FILES = {
  workbook: ["Workbook", "For Excel: the work orders, the loads and the year at a glance."],
  list: ["Updated list", "Your own file with the new due dates, to load back into your system."],
  orders: ["Work orders", "A CSV file with the date of every single visit."],
  calendar: ["Calendar", "For Outlook, Google Calendar and the like."],
  report: ["Report", "One page to send to a manager. It opens in any browser."],
};
const FOR_SINGLE_VISITS = {
  list: ["Updated list", "Your own file with each job's next visit. It cannot hold the later ones."],
  "one-off-orders": ["Orders to import", "Every visit on its planned day, as one-off orders for your system."],
};

/**
 * The screen of downloads.
 * @param {Opened} opened
 */
export async function takeScreen(opened) {
  const { scenario, list } = opened;
  if (!scenario.plan || scenario.running) return noPlanYet(opened);
  const path = `/scenarios/${scenario.id}/plan`;
  /** @type {[PlanOverview, Schemas["Command"]]} */
  const [plan, command] = await Promise.all([get(path), get(`${path}/command`)]);
  return [
    heading("Take it away", `The plan of “${scenario.name}”, with every change that you made by hand.`),
    outdatedWarning(opened, "take"),
    planProblems(plan, (date) => openWeek(scenario, plan, date)),
    list.origin && odooPanel(opened, list.origin, plan),
    downloads(plan, path),
    h("div", { class: "halves" }, weekSheet(plan, path), commandPanel(command, path)),
  ];
}

/**
 * @param {PlanOverview} plan
 * @param {string} path
 */
function downloads(plan, path) {
  const remarks = h("div", { role: "status" });
  /** @param {string} name */
  async function save(name) {
    /** @type {Schemas["Written"]} */
    const { notes } = await get(`${path}/files`);
    fill(remarks, notes.length > 0 && [h("h3", {}, "About these files"), bullets(notes.map(withoutFlags))]);
    await download(`${path}/files/${name}`);
  }
  const offered = Object.entries(plan.single_visits ? { ...FILES, ...FOR_SINGLE_VISITS } : FILES);
  const choices = offered.map(([name, [title, use]]) =>
    button([h("strong", {}, title), h("small", {}, use)], () => save(name), { class: "choice" }),
  );
  return panel("Download", h("div", { class: "thirds" }, choices), remarks);
}

/**
 * @param {PlanOverview} plan
 * @param {string} path
 */
function weekSheet(plan, path) {
  const week = select(
    plan.weeks.map((date, at) => [String(at + 1), `Week of ${day(date)}`]),
    "1",
  );
  const craft = select(craftOptions(plan), ALL_CRAFTS);
  const show = () =>
    open(linkTo(`${path}/weeks/${week.value}/sheet`, { craft: craft.value || null }), "_blank", "noopener");
  return panel(
    "A week's sheet to print",
    hint("Day by day, for the workshop wall."),
    h("div", { class: "actions low" }, field("Week", week), field("Craft", craft), button("Open the sheet", show)),
  );
}

/**
 * @param {Schemas["Command"]} command
 * @param {string} path
 */
function commandPanel({ line, files }, path) {
  // A line must not break after a flag's dashes.
  const words = line.split(" ").map((word, at) => [at > 0 && " ", h("span", {}, word)]);
  const copy = () => navigator.clipboard.writeText(line).then(() => notify("The command is on the clipboard."));
  return panel(
    "The same plan from the command line",
    hint(`Run it in a folder with ${new Intl.ListFormat("en-GB").format(files)}.`),
    h("pre", {}, h("code", { id: "command" }, words)),
    h(
      "div",
      { class: "actions" },
      button("Copy the command", copy),
      button(files.length > 1 ? "Download its files" : "Download its file", () => download(`${path}/command/files`)),
    ),
  );
}
