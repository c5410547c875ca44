// The bar at the top: what is open, whether it is saved, undo, and the steps.

import { byId, fill, h } from "./core/dom.js";
import { notify } from "./core/notices.js";
import { changeScenario, go, redraw, session, settled, stepLink } from "./core/session.js";
import { button, onChange, select } from "./parts/controls.js";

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
  const top = h("div", { class: "bar" }, brand, opened && whatIsOpen(opened, step), opened && history(opened));
  fill(byId("frame"), top, opened && steps(opened, step));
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

/** @param {Opened} opened */
function history({ scenario }) {
  /**
   * @param {"undo" | "redo"} id
   * @param {string} label
   */
  const control = (id, label) =>
    button(label, () => stepHistory(id), {
      id,
      class: "quiet",
      disabled: !scenario[id] || scenario.running,
      title: scenario[id] && `${label} the ${scenario[id]}`,
    });
  const status = session.saving ? "Saving…" : session.unsaved ? "Last change not saved" : "Saved";
  const saved = h("span", { id: "saved", class: session.unsaved ? "warn" : "muted" }, status);
  return h("div", { class: "actions" }, saved, control("undo", "Undo"), control("redo", "Redo"));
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
