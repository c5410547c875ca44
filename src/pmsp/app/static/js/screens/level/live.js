// The search as it runs: a chart that improves, and Stop.

import { ask, get } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { amount } from "../../core/format.js";
import { notify } from "../../core/notices.js";
import { go, redraw, stepLink } from "../../core/session.js";
import { chartBox, drawFigure, legend } from "../../parts/charts.js";
import { button } from "../../parts/controls.js";
import { heading, panel } from "../../parts/layout.js";
import { stepAfterRun } from "./start.js";

const POLL_EVERY = 200;

/** @type {Map<number, string>} Why each scenario's last run gave no plan, until that has been shown. */
export const failures = new Map();

/**
 * The screen of a run, which gives way to the result when the run ends.
 * @param {Scenario} scenario
 */
export function liveScreen(scenario) {
  const path = `/scenarios/${scenario.id}/run`;
  const status = h("span", { id: "run-status" }, "Reading the list…");
  const progress = h("progress", { max: 1, "aria-label": "Progress of the search" });
  const chart = chartBox("Work per week, before and in the best plan so far", 360);

  async function follow() {
    if (!chart.isConnected) return;
    /** @type {RunState} */
    const run = await get(path);
    if (!chart.isConnected) return;
    if (run.status !== "running") return leave(scenario, run);
    fill(status, statusOf(run));
    if (run.chart) {
      progress.value = run.done;
      // Not awaited: a tab in the background draws nothing, and must still see the run end.
      drawFigure(chart, run.chart);
    }
    setTimeout(follow, POLL_EVERY);
  }
  setTimeout(follow, POLL_EVERY / 4);
  /** @param {MouseEvent} click The second half of a double click on Level lands here. */
  const stop = (click) => click.detail < 2 && ask("POST", `${path}/stop`);

  return [
    heading(
      "Levelling…",
      status,
      button("Cancel", () => ask("DELETE", path), { class: "quiet" }),
      h("button", { class: "primary", onclick: stop }, "Stop and keep the best so far"),
    ),
    progress,
    panel("Work per week", legend(["plan", "Best plan so far"], ["behind", "Before"]), chart),
  ];
}

/** @param {RunState} run */
function statusOf(run) {
  /** @param {RunState["loads"]} loads */
  function peak(loads) {
    const crafts = Object.keys(run.before).map((craft) => loads[craft] ?? []);
    return amount(
      Math.max(...run.weeks.map((_, at) => crafts.reduce((sum, own) => sum + (own[at] ?? 0), 0))),
      run.unit,
    );
  }
  if (run.stage === "saving") return "Saving the plan…";
  if (run.stopping) return "Stopping at the next plan…";
  if (run.stage === "reading") return "Reading the list…";
  if (!Object.keys(run.loads).length) return "Making a first plan…";
  return `The busiest week is at ${peak(run.loads)} so far, from ${peak(run.before)}.`;
}

/**
 * @param {Scenario} scenario
 * @param {RunState} run
 */
async function leave(scenario, run) {
  if (run.status === "finished") {
    await go(stepLink(scenario.id, stepAfterRun(scenario.id)));
    return run.kept && notify("The search had found nothing better yet, so your plan stays as it was.");
  }
  if (run.status === "failed") failures.set(scenario.id, run.error);
  else notify("Cancelled. Nothing was changed.");
  redraw();
}
