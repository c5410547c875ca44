// Look at the year, a week, a day or a work order, and overrule the plan.

import { get } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { capitalised } from "../../core/format.js";
import { chartBox, drawFigure } from "../../parts/charts.js";
import { button, field, form, onChange, searchBox, select } from "../../parts/controls.js";
import { dialog, hint } from "../../parts/layout.js";
import { ALL_CRAFTS, craftOptions } from "../../parts/loads.js";
import { planProblems } from "../../parts/problems.js";
import { noPlanYet, outdatedWarning, startLevelling } from "../level/start.js";
import { weekBoard } from "./board.js";
import { Desk } from "./desk.js";
import { orderList } from "./orders.js";
import { weekOf } from "./place.js";
import { visitPanel } from "./visit.js";

/**
 * The screen for looking closer and overruling.
 * @param {Opened} opened
 */
export async function adjustScreen(opened) {
  const { scenario } = opened;
  if (!scenario.plan || scenario.running) return noPlanYet(opened);
  const [zooms, problems, work] = [h("div"), h("div"), h("div")];
  const details = h("aside", { class: "panel", "aria-label": "Work order" });
  details.addEventListener("keydown", ({ key }) => {
    const chosen = work.querySelector("[aria-pressed=true]");
    if (key === "Escape" && chosen instanceof HTMLElement) chosen.focus();
  });
  const chart = chartBox("Work per week. The menu below goes to any week.", 120);
  let latest = 0;

  async function draw() {
    const turn = ++latest;
    const { plan, place } = desk;
    const [shown, visit, loads] = await Promise.all([
      place.zoom === "week" ? weekBoard(desk) : orderList(desk),
      visitPanel(desk),
      get(`${desk.path}/charts/load`, { ...desk.filter, alone: true }),
    ]);
    if (turn !== latest) return;
    fill(zooms, zoomButtons(desk));
    fill(
      problems,
      planProblems(plan, (date) => desk.look({ zoom: "week", date })),
    );
    fill(work, shown);
    fill(details, visit);
    drawStrip(chart, loads, desk);
  }

  const desk = new Desk(opened, await get(`/scenarios/${scenario.id}/plan`), draw);
  if (!desk.plan.loads.some(({ name }) => name === desk.place.craft)) desk.place.craft = ALL_CRAFTS;
  await draw();
  const rest = button("Level the rest…", () => levelTheRest(opened), { class: "primary", disabled: !desk.editable });
  return [
    h("h1", { class: "unseen" }, "Look and adjust"),
    outdatedWarning(opened, "adjust"),
    h("div", { class: "toolbar" }, zooms, filters(desk), rest),
    problems,
    h(
      "div",
      { class: "desk" },
      h(
        "div",
        {},
        h("section", { class: "panel strip", "aria-label": "The year" }, hint("Click a week to open it."), chart),
        work,
      ),
      details,
    ),
  ];
}

/**
 * The year's load in little room, with the week that is open set off.
 * @param {HTMLElement} box
 * @param {{data: Trace[], layout: Layout}} figure
 * @param {Desk} desk
 */
function drawStrip(box, { data: [bars, ...lines], layout }, desk) {
  const { plan, place } = desk;
  const opacity = plan.weeks.map((_, at) => (place.zoom === "year" || at === weekOf(plan, place.date) ? 1 : 0.4));
  const data = [{ ...bars, marker: { ...bars?.marker, opacity } }, ...lines];
  const small = { ...layout, margin: { l: 8, r: 8, t: 4, b: 8 }, yaxis: { ...layout.yaxis, title: { text: "" } } };
  drawFigure(box, { data, layout: small }, (date) => desk.look({ zoom: "week", date }));
}

/** @param {Desk} desk */
function zoomButtons(desk) {
  const buttons = /** @type {const} */ (["year", "week", "day"]).map((zoom) =>
    button(capitalised(zoom), () => desk.look({ zoom }), {
      id: `zoom-${zoom}`,
      "aria-pressed": zoom === desk.place.zoom,
    }),
  );
  return h("div", { class: "segments", role: "group", "aria-label": "Show" }, buttons);
}

/** @param {Desk} desk */
function filters(desk) {
  const menu = select(craftOptions(desk.plan), desk.place.craft, { "aria-label": "Craft" });
  const search = searchBox("Find an asset or job", desk.place.search, (search) =>
    // What is sought is seldom in the week that happens to be open.
    desk.look({ search, zoom: search && !desk.place.search ? "year" : desk.place.zoom }),
  );
  return [onChange(menu, (craft) => desk.look({ craft })), search];
}

/** @param {Opened} opened */
function levelTheRest(opened) {
  const most = h("input", { type: "number", min: 0, placeholder: "No limit" });
  const request = () => ({ few_moves: true, max_moves: most.value ? Number(most.value) : null });
  dialog("Level the rest", (close) =>
    form(
      () => startLevelling(opened, request(), "adjust").finally(close),
      {},
      hint(
        "Locked visits stay on their days, and the others move as little as they can. A visit that you moved but did not lock may move again.",
      ),
      field("Change at most this many assets", most),
      h("div", { class: "actions" }, button("Not now", close), h("button", { class: "primary" }, "Level the rest")),
    ),
  );
}
