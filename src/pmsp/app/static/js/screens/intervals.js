// Advice on intervals: a Weibull fit of each type's failures, and the replacement age that costs least.

import { ask, get } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { figure } from "../core/format.js";
import { messageOf } from "../core/notices.js";
import { chartBox, draw, freeCharts } from "../parts/charts.js";
import { button, field, fileButton, form, onChange, select } from "../parts/controls.js";
import { bullets, callout, heading, hint, panel, table } from "../parts/layout.js";
import { withoutFlags } from "../parts/wording.js";

const CHARTS = { probability: "How the failures fit", cost: "What each replacement age costs" };

/** @param {number} value The limits bear out no more digits than this. */
const rounded = (value) => figure(Number(value.toPrecision(3)));

/** The screen of intervals. It keeps nothing, and changes no job. */
export async function intervalsScreen() {
  /** @type {Home} */
  const home = await get("/lists");
  const example = home.examples.find((each) => each.has_failures);
  const cost = () => h("input", { type: "number", min: 0, step: "any", required: true });
  const [planned, failure, result] = [cost(), cost(), h("div")];
  const chosen = h("span", { class: "muted" }, "No file yet");
  /** @type {File | null} */
  let file = null;

  /** @param {Promise<Schemas["Intervals"]>} request */
  async function show(request) {
    const content = await request.then(
      (answer) => {
        [planned.value, failure.value] = [String(answer.planned_cost), String(answer.failure_cost)];
        return advice(answer);
      },
      (error) => callout("problem", withoutFlags(messageOf(error))),
    );
    freeCharts(result);
    fill(result, content);
  }
  function advise() {
    const query = { planned_cost: planned.value, failure_cost: failure.value };
    if (file) return show(ask("POST", "/intervals", { query, body: file }));
    if (chosen.textContent === example?.title) return show(get(`/examples/${example.name}/intervals`, query));
    return fill(result, callout("problem", "Choose a file of failures first."));
  }
  /** @param {File} given */
  function choose(given) {
    file = given;
    fill(chosen, given.name);
    return planned.value && failure.value ? advise() : planned.focus();
  }
  function tryExample() {
    file = null;
    fill(chosen, example?.title);
    return show(get(`/examples/${example?.name}/intervals`));
  }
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
        advise,
        { class: "actions low" },
        h("div", { class: "joined" }, fileButton("Choose a file", choose), chosen),
        field("A planned replacement costs", planned),
        field("A failure costs", failure),
        h("button", { class: "primary" }, "Advise"),
      ),
    ),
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
      bullets(notes.map(withoutFlags)),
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
    draw(box, chart.data, {
      xaxis,
      yaxis,
      shapes,
      annotations,
      hovermode: "closest",
      showlegend: true,
      legend: { orientation: "h", y: 1.02, yanchor: "bottom" },
    });
    return h("div", {}, h("h3", {}, title), box);
  });
  return [
    h("p", {}, verdict),
    warnings.map((warning) => callout("problem", warning)),
    h("div", { class: "halves" }, figures),
  ];
}
