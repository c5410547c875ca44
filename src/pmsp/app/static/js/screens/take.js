// The plan as files, as a sheet to print, as a command line, and back into Odoo.

import { download, get, printLink } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { day } from "../core/format.js";
import { notify } from "../core/notices.js";
import { button, field, select } from "../parts/controls.js";
import { bullets, heading, hint, panel } from "../parts/layout.js";
import { ALL_CRAFTS, craftOptions } from "../parts/loads.js";
import { planProblems } from "../parts/problems.js";
import { openWeek } from "./adjust/place.js";
import { noPlanYet, outdatedWarning } from "./level/start.js";
import { odooPanel } from "./odoo/panel.js";

/**
 * The screen of downloads.
 * @param {Opened} opened
 */
export async function takeScreen(opened) {
  const { scenario, list } = opened;
  if (!scenario.plan || scenario.running) return noPlanYet(opened);
  const path = `/scenarios/${scenario.id}/plan`;
  /** @type {[PlanOverview, Schemas["Command"] | null]} */
  const [plan, command] = await Promise.all([get(path), scenario.plan.list_changed ? null : get(`${path}/command`)]);
  return [
    heading("Take it away", `The plan of “${scenario.name}”, with every change that you made by hand.`),
    outdatedWarning(opened, "take"),
    planProblems(plan, (date) => openWeek(scenario, plan, date)),
    list.origin && (await odooPanel(opened, list.origin, plan)),
    downloads(plan, path),
    h("div", { class: "halves" }, weekSheet(plan, path), command && commandPanel(command, path)),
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
    const { notes, calendar_parts: length } = await get(`${path}/files`);
    const parts = Array.from({ length }, (_, at) =>
      button(`Calendar, part ${at + 1}`, () => download(`${path}/files/calendar/${at + 1}`)),
    );
    fill(
      remarks,
      notes.length > 0 && [h("h3", {}, "About these files"), bullets(notes)],
      length > 0 && h("div", { class: "actions end" }, parts),
    );
    await download(`${path}/files/${name}`);
  }
  const choices = Object.entries(filesOf(plan)).map(
    ([name, file]) =>
      file && button([h("strong", {}, file[0]), h("small", {}, file[1])], () => save(name), { class: "choice" }),
  );
  return panel("Download", h("div", { class: "thirds" }, choices), remarks);
}

/**
 * By the route's name for it, the title and the use of each file that the plan has.
 * @param {PlanOverview} plan
 * @returns {Record<string, string[] | false>}
 */
function filesOf({ single_visits: single, off_series: offSeries, change_count: changes, statutory_count: statutory }) {
  const list = single
    ? "Your own file with each job's next visit. It cannot hold the later ones."
    : "Your own file with the new due dates, to load back into your system.";
  const lacks = offSeries.length ? " It cannot hold a rigid job's visit that you moved by hand." : "";
  return {
    workbook: ["Workbook", "For Excel: the work orders, the loads and the year at a glance."],
    list: ["Updated list", list + lacks],
    orders: ["Work orders", "A CSV file with the date of every single visit."],
    "one-off-orders": single && [
      "Orders to import",
      "Every visit on its planned day, as one-off orders for your system.",
    ],
    calendar: ["Calendar", "For Outlook, Google Calendar and the like. Import it over the last one."],
    report: ["Report", "One page to send to a manager. It opens in any browser."],
    changes: changes !== null && ["Changes", "Each visit that differs from the plan before, and why."],
    statutory: statutory > 0 && ["Statutory register", "Each statutory visit with its margin in days."],
    plan: ["Plan file", "The plan with its rules and history, to keep or to open again."],
  };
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
    open(printLink(`${path}/weeks/${week.value}/sheet`, { craft: craft.value || null }), "_blank", "noopener");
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
