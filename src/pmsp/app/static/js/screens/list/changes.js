// What the list says that the plan does not know yet, and the way to a plan that does.

import { ApiError, get } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { counted, figure, fullDay } from "../../core/format.js";
import { stepHistory } from "../../frame.js";
import { button, DATE_INPUT, field, form } from "../../parts/controls.js";
import { callout, hint, panel } from "../../parts/layout.js";
import { pagedTable } from "../../parts/pages.js";
import { startLevelling } from "../level/start.js";

/** Each kind's label, and what it counts. */
const KINDS = {
  new: ["New", "job"],
  gone: ["Gone", "job"],
  changed: ["Changed", "job"],
  done: ["Done", "visit"],
  missed: ["Missed", "visit"],
};

/**
 * The panel of what is new, gone, changed, done and missed. Nothing if the plan is of this very list.
 * @param {Opened} opened
 */
export async function changesPanel(opened) {
  const { list, scenario } = opened;
  if (scenario.plan && !scenario.plan.list_changed) return null;
  const path = `/scenarios/${scenario.id}/list-changes`;
  /** @type {Schemas["ListChanges"] | null} */
  const first = await get(path).catch((error) =>
    error instanceof ApiError && error.refusal.damaged ? null : Promise.reject(error),
  );
  if (!first || !(scenario.plan || first.before)) return null;

  const body = h("div");
  let kind = "";
  /** @param {Schemas["ListChanges"]} found */
  async function show(found) {
    kind = found.counts[kind] ? kind : (Object.keys(KINDS).find((each) => found.counts[each]) ?? "");
    /** @param {string} chosen */
    function choose(chosen) {
      kind = chosen;
      return show(found);
    }
    fill(body, kindButtons(found, kind, !!scenario.plan, choose), await rowsOf(found, kind));
  }
  await show(first);
  const start = h("input", { ...DATE_INPUT, id: "next-start", required: true, value: first.start });
  start.addEventListener("change", async () => {
    /** @type {Schemas["ListChanges"] | false} */
    const found = start.validity.valid && (await get(path, { start: start.value }));
    if (found && found.start === start.value) await show(found);
  });
  const update = form(
    () => startLevelling(opened, { few_moves: true, start: start.value }),
    { class: "actions low next-plan" },
    field("The updated plan starts on", start),
    h("button", { class: "primary" }, "Update the plan"),
    hint("Locks and agreed dates stay, as far as the rules allow. Missed work is made up."),
  );
  const since = first.before && first.before !== list.file_name ? first.before : "the plan was made";
  return panel(
    scenario.plan || since === first.before ? `What has changed since ${since}` : "What has changed",
    first.is_unrelated &&
      callout(
        "problem",
        `${list.file_name} has none of the jobs that this site had. Is it another plant's list?`,
        scenario.undo && button(`Undo the ${scenario.undo}`, () => stepHistory("undo")),
      ),
    body,
    scenario.plan && !first.is_unrelated && update,
  );
}

/**
 * @param {Schemas["ListChanges"]} found
 * @param {string} chosen
 * @param {boolean} hasPlan
 * @param {(kind: string) => unknown} choose
 */
function kindButtons({ counts }, chosen, hasPlan, choose) {
  const shown = Object.entries(KINDS).filter(([, [, noun]]) => hasPlan || noun === "job");
  const buttons = shown.map(([kind, [label, noun = ""]]) =>
    button([h("strong", {}, label), " ", counted(counts[kind] ?? 0, noun)], () => choose(kind), {
      id: `kind-${kind}`,
      disabled: !counts[kind],
      "aria-pressed": kind === chosen,
    }),
  );
  return h("div", { class: "segments kinds", role: "group", "aria-label": "Kind of change" }, buttons);
}

/**
 * @param {Schemas["ListChanges"]} found
 * @param {string} kind
 */
async function rowsOf({ changes, counts }, kind) {
  const rows = changes.filter((change) => change.kind === kind);
  if (!rows.length) return hint("No job differs, and no visit is done or missed.");
  const [areVisits, hasDetail] = [rows.some((row) => row.planned), rows.some((row) => row.detail)];
  const headers = ["Asset", "Job", ...(areVisits ? ["Planned for"] : []), ...(hasDetail ? ["Detail"] : [])];
  return [
    await pagedTable("change-page", rows, headers, ({ asset, job, planned, detail }) => [
      asset,
      job,
      ...(areVisits ? [planned && fullDay(planned)] : []),
      ...(hasDetail ? [detail] : []),
    ]),
    rows.length < Number(counts[kind]) && hint(`The first ${figure(rows.length)} are listed.`),
  ];
}
