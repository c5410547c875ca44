// Shows the screen that the address names: "#/", "#/intervals", or "#/SCENARIO/SCREEN".

import { ApiError } from "./core/api.js";
import { byId, fill, h } from "./core/dom.js";
import { clearNotice, messageOf, report } from "./core/notices.js";
import { events, open, session } from "./core/session.js";
import { drawFrame, showStatus, stepHistory } from "./frame.js";
import { freeCharts } from "./parts/charts.js";
import { callout } from "./parts/layout.js";
import { homeScreen } from "./screens/home.js";
import { intervalsScreen } from "./screens/intervals.js";
import { damagedPlan } from "./screens/level/start.js";
import { offerUpdate } from "./screens/list/update.js";
import { unfinishedWarning } from "./screens/odoo/sendings.js";
import { SCREENS } from "./screens.js";

const main = byId("screen");
let latest = 0;
/** @type {EventTarget | null} A field with typing that it has not yet handed over. */
let typedIn = null;

async function show() {
  const turn = ++latest;
  const [, place = "", wanted = ""] = location.hash.split("/");
  main.setAttribute("aria-busy", "true");
  const { opened, content } = await build(place, wanted).catch((error) => ({ opened: null, content: failure(error) }));
  if (turn !== latest) return;
  // A redraw keeps the place on the page and the focus.
  const arrived = main.dataset.address !== location.hash;
  Object.assign(session, { opened, unsaved: false });
  freeCharts(main);
  fill(main, content);
  drawFrame(SCREENS, wanted);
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
  try {
    return { opened, content: [unfinishedWarning(opened), await screen.draw(opened)] };
  } catch (error) {
    const isDamaged = error instanceof ApiError && error.refusal.damaged;
    return { opened, content: isDamaged ? damagedPlan(opened, error.message) : failure(error) };
  }
}

/** @param {unknown} error */
function failure(error) {
  if (!(error instanceof ApiError)) console.error(error);
  return callout("problem", messageOf(error), h("a", { class: "button", href: "#/" }, "All sites"));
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
for (const name of ["input", "change"]) {
  addEventListener(name, ({ target }) => {
    typedIn = name === "input" ? target : null;
  });
}
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || event.defaultPrevented) return;
  if (event.target === typedIn || (event.target instanceof Element && event.target.closest("dialog"))) return;
  event.preventDefault();
  stepHistory(event.shiftKey ? "redo" : "undo");
});
// A file that misses the drop zone would else replace the page.
for (const name of ["dragover", "drop"]) {
  addEventListener(name, (event) => {
    if (!(event instanceof DragEvent && event.dataTransfer?.types.includes("Files"))) return;
    const file = name === "drop" && !event.defaultPrevented && event.dataTransfer.files[0];
    event.preventDefault();
    if (file && session.opened) offerUpdate(session.opened, file);
  });
}
show();
