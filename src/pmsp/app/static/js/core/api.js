// Requests to the server, with the token from the printed address.

const TOKEN_KEY = "pmsp-fast token";

const given = new URLSearchParams(location.search).get("token");
if (given) {
  // Kept for reloads and other tabs, and taken out of the address bar.
  localStorage.setItem(TOKEN_KEY, given);
  history.replaceState(null, "", location.pathname.replace("/api/docs", "/routes") + location.hash);
}

/** @typedef {{query?: Query, body?: unknown, signal?: AbortSignal}} Parts */

/** A refusal or a lost connection, with a message for the planner. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {Partial<Schemas["Refusal"]>} refusal
   */
  constructor(status, refusal) {
    super(refusal.detail);
    this.status = status;
    this.refusal = refusal;
  }
}

/** A chosen file that the browser will no longer read. */
export class ChangedFileError extends ApiError {
  /** @param {File} file */
  constructor({ name }) {
    super(0, { detail: `${name} has changed or moved since you chose it, or is a folder. Choose it again.` });
  }
}

/** The token that this browser was last given. */
export function token() {
  return localStorage.getItem(TOKEN_KEY) ?? "";
}

/**
 * A route's JSON answer. A file as the body is sent as it is, with its name.
 * @param {string} method
 * @param {string} path
 * @param {Parts} parts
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
 * @param {string} path
 * @param {Query} query
 */
export async function getText(path, query) {
  return (await send("GET", path, { query })).text();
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
 * The address at which a route's sheet can be printed.
 * @param {string} path It ends in "/sheet".
 * @param {Query} query
 */
export function printLink(path, query = {}) {
  return `/print#${withQuery(path, query)}`;
}

/**
 * @param {string} path
 * @param {Query} query
 */
function withQuery(path, query) {
  const pairs = Object.entries(query).flatMap(([name, value]) => (value == null ? [] : [[name, String(value)]]));
  return pairs.length ? `${path}?${new URLSearchParams(pairs)}` : path;
}

/**
 * @param {string} method
 * @param {string} path
 * @param {Parts} parts
 */
async function send(method, path, { query = {}, body, signal }) {
  const file = body instanceof File ? body : null;
  const answer = await fetch(`/api${withQuery(path, { ...query, name: file?.name })}`, {
    method,
    headers: {
      Authorization: `Bearer ${token()}`,
      "Content-Type": file ? "application/octet-stream" : "application/json",
    },
    body: file ?? (body === undefined ? null : JSON.stringify(body)),
    signal: signal ?? null,
  }).catch(async () => {
    if (signal?.aborted) throw new ApiError(0, { detail: "Cancelled. Nothing was changed." });
    if (file) await file.arrayBuffer().catch(() => Promise.reject(new ChangedFileError(file)));
    const detail = "The app has stopped. All that was shown as saved is kept: run pmsp-fast serve to go on.";
    throw new ApiError(0, { detail });
  });
  if (answer.ok) return answer;
  throw new ApiError(answer.status, await answer.json().catch(() => ({ detail: "The app failed." })));
}
