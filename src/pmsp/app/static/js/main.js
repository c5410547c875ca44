// Shows the screen that the address names: "#/", "#/intervals", or "#/SCENARIO/STEP".

import { byId, fill, h } from "./core/dom.js";
import { clearNotice, messageOf, report } from "./core/notices.js";
import { events, open, session } from "./core/session.js";
import { drawFrame, showStatus, stepHistory } from "./frame.js";
import { freeCharts } from "./parts/charts.js";
import { callout } from "./parts/layout.js";
import { adjustScreen } from "./screens/adjust/screen.js";
import { compareScreen } from "./screens/compare.js";
import { homeScreen } from "./screens/home.js";
import { intervalsScreen } from "./screens/intervals.js";
import { levelScreen } from "./screens/level/screen.js";
import { listScreen } from "./screens/list/screen.js";
import { rulesScreen } from "./screens/rules/screen.js";
import { takeScreen } from "./screens/take.js";

/** @type {Record<string, (opened: Opened) => Promise<Child> | Child>} */
const SCREENS = {
  list: listScreen,
  rules: rulesScreen,
  level: levelScreen,
  adjust: adjustScreen,
  compare: compareScreen,
  take: takeScreen,
};

const main = byId("screen");
let latest = 0;

async function show() {
  const turn = ++latest;
  const [, place = "", wanted = ""] = location.hash.split("/");
  main.setAttribute("aria-busy", "true");
  const { opened, content } = await build(place, wanted).catch((error) => ({
    opened: null,
    content: callout("problem", messageOf(error), h("a", { class: "button", href: "#/" }, "All lists")),
  }));
  if (turn !== latest) return;
  // A redraw keeps the place on the page and the focus.
  const arrived = main.dataset.address !== location.hash;
  Object.assign(session, { opened, unsaved: false });
  freeCharts(main);
  fill(main, content);
  drawFrame(wanted);
  main.dataset.address = location.hash;
  main.removeAttribute("aria-busy");
  document.title = `${main.querySelector("h1")?.textContent ?? "Start"} · pmsp-fast`;
  if (arrived) scrollTo(0, 0);
  if (arrived || document.activeElement === document.body) main.focus({ preventScroll: true });
}

/**
 * @param {string} place
 * @param {string} wanted
 */
async function build(place, wanted) {
  const screen = Object.hasOwn(SCREENS, wanted) && SCREENS[wanted];
  if (!screen) return { opened: null, content: await (place === "intervals" ? intervalsScreen() : homeScreen()) };
  const opened = await open(Number(place));
  return { opened, content: await screen(opened) };
}

addEventListener("hashchange", () => {
  clearNotice();
  show();
});
events.addEventListener("redraw", show);
events.addEventListener("status", showStatus);
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  report(event.reason);
});
addEventListener("keydown", (event) => {
  const typing = event.target instanceof Element && event.target.closest("input, dialog");
  if (typing || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
  event.preventDefault();
  stepHistory(event.shiftKey ? "redo" : "undo");
});
// A file that misses the drop zone would else replace the page.
for (const name of ["dragover", "drop"]) {
  addEventListener(name, (event) => {
    if (event instanceof DragEvent && event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
}
show();
