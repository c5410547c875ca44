// The country and region whose public holidays are kept free, and which days those are.

import { get } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { addDays, counted, fullDay } from "../../core/format.js";
import { field, select } from "../../parts/controls.js";
import { bullets } from "../../parts/layout.js";
import { afterEachChange } from "./remarks.js";
import { saving } from "./saving.js";

/**
 * The menus. A country with regions needs a choice, since most of them add days to the country's own.
 * @param {Opened} opened
 */
export async function holidayMenus(opened) {
  const place = (opened.scenario.rules.holidays ?? "").toUpperCase();
  const names = new Intl.DisplayNames("en", { type: "region" });
  /** @type {Record<string, string[]>} */
  const places = await get("/holidays");
  const countries = Object.keys(places).map((each) => /** @type {[string, string]} */ ([each, names.of(each) ?? each]));
  countries.sort((a, b) => a[1].localeCompare(b[1]));
  const [code = ""] = place.split("-");
  // A plan file may name its place in another way.
  if (code && !places[code]) countries.unshift([place, place]);
  const country = select([["", "None"], ...countries], places[code] ? code : place);
  const region = select([], "", { "aria-label": "Region" });

  /** @param {string} chosen */
  async function listRegions(chosen) {
    const code = country.value;
    region.hidden = !places[code]?.length;
    region.required = !region.hidden;
    fill(region, h("option", { value: "" }, "Choose your region"));
    const regions = region.hidden ? [] : Object.entries((await holidaysOf(opened, code)).regions);
    if (code !== country.value || region.hidden) return;
    regions.sort((a, b) => a[1].localeCompare(b[1]));
    region.append(...select([...regions, [code, "Only the days that all regions have"]], "").options);
    region.value = [...region.options].find(({ value }) => value.toUpperCase() === chosen)?.value ?? "";
  }
  await listRegions(place);
  country.addEventListener("change", () => listRegions(""));
  const read = () => ({ holidays: region.hidden ? country.value : region.value });
  return saving(opened, read, field("Public holidays", country, { beside: region }));
}

/**
 * The holidays that fall in the plan.
 * @param {Opened} opened
 */
export function holidayList(opened) {
  const element = h("details", { class: "holidays", hidden: true });
  let shown = "";
  afterEachChange(element, async () => {
    const { holidays, start, periods } = opened.scenario.rules;
    const wanted = [holidays, start, periods].join();
    if (wanted === shown) return;
    shown = wanted;
    const found = holidays ? await holidaysOf(opened, holidays).catch(() => null) : null;
    if (wanted !== shown) return;
    const days = Object.entries(found?.days ?? {}).map(([date, name]) => `${fullDay(date)}: ${name}`);
    element.hidden = !found;
    fill(element, h("summary", {}, `${counted(days.length, "public holiday")} kept free`), bullets(days));
  });
  return element;
}

/**
 * @param {Opened} opened
 * @param {string} place
 * @returns {Promise<Schemas["Holidays"]>}
 */
function holidaysOf({ scenario: { rules } }, place) {
  const first = rules.start ?? "";
  return get(`/holidays/${encodeURIComponent(place)}`, { first, last: addDays(first, 7 * (rules.periods ?? 52) - 1) });
}
