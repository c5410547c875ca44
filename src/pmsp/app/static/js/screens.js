// The screens of an open site, in the order of the bar.

import { adjustScreen } from "./screens/adjust/screen.js";
import { compareScreen } from "./screens/compare.js";
import { levelScreen } from "./screens/level/screen.js";
import { listScreen } from "./screens/list/screen.js";
import { rulesScreen } from "./screens/rules/screen.js";
import { takeScreen } from "./screens/take.js";

/** @type {Record<string, SiteScreen>} By the last part of their address. */
export const SCREENS = {
  list: { label: "Job list", step: 1, draw: listScreen },
  rules: { label: "Rules", step: 2, draw: rulesScreen },
  level: { label: "Level", step: 3, draw: levelScreen },
  adjust: { label: "Look and adjust", step: 4, draw: adjustScreen },
  compare: { label: "Compare", step: 5, draw: compareScreen },
  take: { label: "Take it away", step: 6, draw: takeScreen },
};
