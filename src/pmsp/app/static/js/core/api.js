// Requests to the server, with the token from the printed address.

const TOKEN_KEY = "pmsp-fast token";

const given = new URLSearchParams(location.search).get("token");
if (given) {
  // Kept for reloads and other tabs, and taken out of the address bar.
  localStorage.setItem(TOKEN_KEY, given);
  history.replaceState(null, "", `/${location.hash}`);
}

/** A refusal or a lost connection, with a message for the planner. */
export class ApiError extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status, stale = false) {
    super(message);
    this.status = status;
    this.stale = stale;
  }
}

/**
 * A route's JSON answer. A file as the body is sent as it is, with its name.
 * @param {string} method
 * @param {string} path
 * @param {{query?: Query, body?: unknown}} parts
 * @returns {Promise<any>}
 */
export async function ask(method, path, parts = {}) {
  const answer = await send(method, path, parts);
  return answer.status === 204 ? null : answer.json();
}

/**
 * @param {string} path
 * @param {Query} query
 */
export function get(path, query = {}) {
  return ask("GET", path, { query });
}

/**
 * Saves a route's answer as a file, under the name that the server gives it.
 * @param {string} path
 */
export async function download(path) {
  const answer = await send("GET", path, {});
  const link = document.createElement("a");
  link.download = decodeURIComponent(answer.headers.get("Content-Disposition")?.split("''")[1] ?? "plan");
  link.href = URL.createObjectURL(await answer.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * The address of a route that opens in a tab of its own, and so cannot send a header.
 * @param {string} path
 * @param {Query} query
 */
export function linkTo(path, query = {}) {
  return address(path, { ...query, token: localStorage.getItem(TOKEN_KEY) });
}

/**
 * @param {string} path
 * @param {Query} query
 */
function address(path, query) {
  const pairs = Object.entries(query).flatMap(([name, value]) => (value == null ? [] : [[name, String(value)]]));
  return `/api${path}?${new URLSearchParams(pairs)}`;
}

/**
 * @param {string} method
 * @param {string} path
 * @param {{query?: Query, body?: unknown}} parts
 */
async function send(method, path, { query = {}, body }) {
  const file = body instanceof File ? body : null;
  const answer = await fetch(address(path, { ...query, name: file?.name }), {
    method,
    headers: {
      Authorization: `Bearer ${localStorage.getItem(TOKEN_KEY)}`,
      "Content-Type": file ? "application/octet-stream" : "application/json",
    },
    body: file ?? (body === undefined ? null : JSON.stringify(body)),
  }).catch(() => {
    const cause = file ? "The file could not be sent. Is it a folder, or has the app stopped?" : "The app has stopped.";
    throw new ApiError(`${cause} All that was shown as saved is kept: run pmsp-fast serve to go on.`, 0);
  });
  if (answer.ok) return answer;
  /** @type {Schemas["Refusal"]} */
  const refusal = await answer.json().catch(() => ({ detail: "The app failed. Its terminal shows why." }));
  throw new ApiError(refusal.detail, answer.status, refusal.stale);
}
