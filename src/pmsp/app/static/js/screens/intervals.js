// Advice on intervals: a Weibull fit of each type's failures, and the replacement age that costs least.

import { ask, ChangedFileError, get } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { figure } from "../core/format.js";
import { messageOf } from "../core/notices.js";
import { chartBox, drawFigure, freeCharts } from "../parts/charts.js";
import { button, field, fileButton, form, onChange, select } from "../parts/controls.js";
import { bullets, callout, heading, hint, panel, table } from "../parts/layout.js";
import { sendAsking } from "../parts/questions.js";

const CHARTS = { probability: "How the failures fit", cost: "What each replacement age costs" };

/** @param {number} value The limits bear out no more digits than this. */
const rounded = (value) => figure(Number(value.toPrecision(3)));

/** The screen of intervals. It keeps nothing, and changes no job. */
export async function intervalsScreen() {
  /** @type {Home} */
  const home = await get("/lists");
  const example = home.examples.find((each) => each.has_failures);
  const cost = () => h("input", { type: "number", min: 0, step: "any", required: true });
  const [planned, failure, doubts, result] = [cost(), cost(), h("div"), h("div")];
  const old = callout("problem", "This advice is for the costs as they were. Press Advise for the new ones.");
  const chosen = h("span", { class: "muted" }, "No file yet");
  /** @type {File | null} */
  let file = null;
  /** @type {Record<string, unknown>} The answers with which that file could be read. */
  let answers = {};

  /** @param {boolean} isOld */
  function mark(isOld) {
    old.hidden = !isOld;
    result.classList.toggle("old", isOld);
  }
  /** @param {Schemas["Intervals"] | null} answer */
  function show(answer) {
    if (answer) [planned.value, failure.value] = [String(answer.planned_cost), String(answer.failure_cost)];
    mark(false);
    freeCharts(result);
    fill(result, answer && advice(answer));
  }
  /**
   * @param {unknown} error
   * @returns {Child}
   */
  function failed(error) {
    show(null);
    // A browser reads a file that has changed only once it is chosen again.
    const again = error instanceof ChangedFileError && fileButton("Read it again", choose, { class: "primary" });
    return callout("problem", messageOf(error), again);
  }
  /** @param {Query} costs */
  function advise(costs = { planned_cost: planned.value, failure_cost: failure.value }) {
    if (!file && chosen.textContent !== example?.title)
      return fill(doubts, callout("problem", "Choose a file of failures first."));
    /** @param {Query} given */
    async function send(given) {
      const query = { ...costs, ...given };
      show(
        await (file
          ? ask("POST", "/intervals", { query, body: file })
          : get(`/examples/${example?.name}/intervals`, costs)),
      );
      answers = JSON.parse(String(given.answers));
    }
    return sendAsking(doubts, send, answers, failed);
  }
  /** @param {File} given */
  function choose(given) {
    answers = given.name === file?.name ? answers : {};
    file = given;
    fill(chosen, given.name);
    show(null);
    return planned.value && failure.value ? advise() : planned.focus();
  }
  function tryExample() {
    file = null;
    fill(chosen, example?.title);
    return advise({});
  }
  mark(false);
  for (const input of [planned, failure]) input.addEventListener("input", () => mark(result.hasChildNodes()));
  return [
    heading(
      "Are your intervals right?",
      "From your failure records: the age at which replacing a part costs least. No job is changed.",
      example && button("Try the example", tryExample),
    ),
    panel(
      "Your failure records",
      hint(
        "One row per part, with the columns Type, Age and Failed (no, if it still runs or was replaced in time). Add Entry age where watching began late.",
      ),
      form(
        () => advise(),
        { class: "actions low" },
        h("div", { class: "joined" }, fileButton("Choose a file", choose), chosen),
        field("A planned replacement costs", planned),
        field("A failure costs", failure),
        h("button", { class: "primary" }, "Advise"),
      ),
    ),
    doubts,
    old,
    result,
  ];
}

/** @param {Schemas["Intervals"]} answer */
function advice({ types, notes }) {
  /**
   * @param {number | null} value
   * @param {(number | null)[] | null} limits
   */
  const within = (value, limits) =>
    value !== null && [
      h("strong", {}, rounded(value)),
      limits &&
        h(
          "span",
          { class: "muted" },
          ` (${limits.map((end) => (end === null ? "no limit" : rounded(end))).join(" to ")})`,
        ),
    ];
  const rows = types.map(({ advice: each }) => [
    [each.type, each.warnings.length > 0 && h("small", { class: "warn" }, " not sure: see its detail")],
    `${figure(each.failures)} of ${figure(each.units)}`,
    within(each.shape, each.shape_limits),
    within(each.scale, each.scale_limits),
    within(each.interval, each.interval_limits) || (each.shape === null ? "No advice" : "Run to failure"),
    each.saving ? `${Math.round(100 * each.saving)}%` : "",
  ]);
  const detail = h("div");
  /** @param {string} index */
  function showType(index) {
    const type = types[Number(index)];
    freeCharts(detail);
    fill(detail, type && typeDetail(type));
  }
  showType("0");
  const menu = select(
    types.map((type, at) => [String(at), type.advice.type]),
    "0",
    { "aria-label": "Type to show" },
  );
  return [
    panel(
      "Advice",
      table(["Type", "Failed", "Shape", "Scale", "Replace at age", "Saving"], rows, 1),
      hint(
        "Confidence limits are in brackets. A shape above 1 means that the part wears out. Ages are in your file's unit.",
      ),
      bullets(notes),
    ),
    panel("In detail", h("div", { class: "corner" }, onChange(menu, showType)), detail),
  ];
}

/** @param {Schemas["TypeAdvice"]} type */
function typeDetail({ advice: { verdict, warnings }, charts }) {
  const figures = Object.entries(CHARTS).map(([name, title]) => {
    const chart = /** @type {{data: Trace[], layout: Layout} | undefined} */ (charts[name]);
    if (!chart) return null;
    const box = chartBox(title, 320);
    const { xaxis = {}, yaxis = {}, shapes = [], annotations = [] } = chart.layout;
    drawFigure(box, {
      data: chart.data,
      layout: {
        xaxis,
        yaxis,
        shapes,
        annotations,
        hovermode: "closest",
        showlegend: true,
        legend: { orientation: "h", y: 1.02, yanchor: "bottom" },
      },
    });
    return h("div", {}, h("h3", {}, title), box);
  });
  return [
    h("p", {}, verdict),
    warnings.map((warning) => callout("problem", warning)),
    h("div", { class: "halves" }, figures),
  ];
}
