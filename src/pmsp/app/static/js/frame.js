// The bar at the top: what is open, whether it is saved, undo, and the steps.

import { byId, fill, h } from "./core/dom.js";
import { capitalised } from "./core/format.js";
import { notify } from "./core/notices.js";
import { changeScenario, go, redraw, session, settled, stepLink } from "./core/session.js";
import { button, onChange, select } from "./parts/controls.js";

const DIRECTIONS = /** @type {const} */ (["undo", "redo"]);
const STEPS = {
  list: "Job list",
  rules: "Rules",
  level: "Level",
  adjust: "Look and adjust",
  compare: "Compare",
  take: "Take it away",
};

/**
 * Draws the bar for what is open.
 * @param {string} step
 */
export function drawFrame(step) {
  const { opened } = session;
  const brand = h(
    "a",
    { id: "home", class: "brand", href: "#/" },
    h("img", { src: "/static/icon.svg", alt: "" }),
    "pmsp-fast",
  );
  const top = h("div", { class: "bar" }, brand, opened && whatIsOpen(opened, step), opened && history());
  fill(byId("frame"), top, opened && steps(opened, step));
  showStatus();
}

/** Brings "Saved", Undo and Redo up to date. Replacing the bar would lose a click on it that is under way. */
export function showStatus() {
  const scenario = session.opened?.scenario;
  if (!scenario) return;
  const unsaved = session.unsaved || document.querySelector(".unsaved:not(:empty)");
  byId("saved").className = unsaved ? "warn" : "muted";
  fill(byId("saved"), session.saving ? "Saving…" : unsaved ? "A change is not saved" : "Saved");
  for (const id of DIRECTIONS) {
    byId(id).toggleAttribute("disabled", !scenario[id] || scenario.running);
    byId(id).title = scenario[id] ? `${capitalised(id)} the ${scenario[id]}` : "";
  }
}

/**
 * Takes back the last change, or makes it again.
 * @param {"undo" | "redo"} direction
 */
export async function stepHistory(direction) {
  await settled();
  const { opened } = session;
  const change = opened?.scenario[direction];
  if (!opened || !change) return;
  await changeScenario(opened, "POST", `/${direction}`);
  notify(`${direction === "undo" ? "Undid" : "Redid"} the ${change}.`);
  redraw();
}

/**
 * @param {Opened} opened
 * @param {string} step
 */
function whatIsOpen({ list, scenario }, step) {
  const names = list.scenarios.map(({ id, name }) => /** @type {const} */ ([String(id), name]));
  const menu = select(names, String(scenario.id), { id: "scenario", "aria-label": "Scenario" });
  return h(
    "div",
    { class: "open" },
    h("a", { id: "all-lists", href: "#/" }, "All lists"),
    h("span", { class: "file", title: list.file_name }, list.file_name),
    onChange(menu, (id) => go(stepLink(Number(id), step))),
  );
}

function history() {
  const buttons = DIRECTIONS.map((id) => button(capitalised(id), () => stepHistory(id), { id, class: "quiet" }));
  return h("div", { class: "actions" }, h("span", { id: "saved" }), buttons);
}

/**
 * @param {Opened} opened
 * @param {string} present
 */
function steps({ scenario }, present) {
  const links = Object.entries(STEPS).map(([step, label], at) => {
    const current = step === present ? "step" : null;
    const number = h("span", { "aria-hidden": true }, at + 1);
    return h("a", { id: `step-${step}`, href: stepLink(scenario.id, step), "aria-current": current }, number, label);
  });
  return h("nav", { class: "bar", "aria-label": "Steps" }, links);
}
