// The bar at the top: what is open, whether it is saved, undo, and the screens.

import { get } from "./core/api.js";
import { byId, fill, h } from "./core/dom.js";
import { capitalised } from "./core/format.js";
import { notify } from "./core/notices.js";
import { changeScenario, go, redraw, session, settled, stepLink } from "./core/session.js";
import { button, onChange, select } from "./parts/controls.js";

const DIRECTIONS = /** @type {const} */ (["undo", "redo"]);

// What sticks below the bar needs its height, which depends on the window's width.
new ResizeObserver(() => {
  document.documentElement.style.setProperty("--frame", `${byId("frame").offsetHeight}px`);
}).observe(byId("frame"));

/**
 * Draws the bar for what is open.
 * @param {Record<string, SiteScreen>} screens
 * @param {string} step
 */
export function drawFrame(screens, step) {
  const { opened } = session;
  const brand = h(
    "a",
    { id: "home", class: "brand", href: "#/", "aria-label": "pmsp-fast" },
    h("img", { src: "/static/icon.svg", alt: "" }),
    h("span", {}, "pmsp-fast"),
  );
  const top = h("div", { class: "bar" }, brand, opened && whatIsOpen(opened, step), opened && history());
  fill(byId("frame"), top, opened && links(opened, screens, step));
  const present = document.getElementById(`step-${step}`);
  present?.parentElement?.scrollTo(present.offsetLeft - innerWidth / 3, 0);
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
 * @param {Scenario} [since] Take back the change that led to this state, with all that came after it.
 */
export async function stepHistory(direction, since) {
  await settled();
  const { opened } = session;
  const change = (since ?? opened?.scenario)?.[direction];
  if (!opened || !change) return;
  const query = { list_revision: opened.list.revision, through: since?.last_change };
  const later = since && since.last_change !== opened.scenario.last_change ? ", and what you did after it" : "";
  await changeScenario(opened, "POST", `/${direction}`, undefined, query);
  opened.list = await get(`/lists/${opened.list.id}`, { scenario: opened.scenario.id });
  notify(`${direction === "undo" ? "Undid" : "Redid"} the ${change}${later}.`);
  redraw();
}

/**
 * Says what the last change did, with a button that takes that one back.
 * @param {Opened} opened
 * @param {Child} content
 */
export async function notifyUndoable(opened, content, wasChanged = true) {
  /** @type {Scenario} */
  const since = await get(`/scenarios/${opened.scenario.id}`);
  const undo = button("Undo that", () => stepHistory("undo", since));
  notify([h("div", {}, content), wasChanged && h("div", { class: "actions" }, undo)]);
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
    h("a", { id: "all-sites", href: "#/" }, "All sites"),
    h("span", { class: "file", title: list.file_name }, list.name),
    onChange(menu, (id) => go(stepLink(Number(id), step))),
  );
}

function history() {
  const buttons = DIRECTIONS.map((id) => button(capitalised(id), () => stepHistory(id), { id, class: "quiet" }));
  return h("div", { class: "actions" }, h("span", { id: "saved" }), buttons);
}

/**
 * @param {Opened} opened
 * @param {Record<string, SiteScreen>} screens
 * @param {string} present
 */
function links(opened, screens, present) {
  const offered = Object.entries(screens).filter(
    ([name, { isOffered }]) => name === present || (isOffered?.(opened) ?? true),
  );
  const items = offered.map(([name, { label, step }]) => {
    const attributes = { id: `step-${name}`, href: stepLink(opened.scenario.id, name) };
    const number = step && h("span", { "aria-hidden": true }, step);
    return h("a", { ...attributes, "aria-current": name === present ? "step" : null }, number, label);
  });
  return h("nav", { class: "bar", "aria-label": "Steps" }, items);
}
