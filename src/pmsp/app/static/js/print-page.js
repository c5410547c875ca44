// Shows a route's sheet. A browser prints a page's address, so the token must not be in it.

import { getText } from "./core/api.js";
import { messageOf } from "./core/notices.js";

const [path = "", query] = location.hash.slice(1).split("?");
try {
  if (!path.endsWith("/sheet")) throw new Error("this address names no sheet");
  const text = await getText(path, Object.fromEntries(new URLSearchParams(query)));
  document.documentElement.replaceWith(new DOMParser().parseFromString(text, "text/html").documentElement);
} catch (error) {
  document.body.textContent = messageOf(error);
}
addEventListener("hashchange", () => location.reload());
