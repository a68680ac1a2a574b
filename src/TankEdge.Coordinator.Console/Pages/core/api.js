// @ts-check
// Requests to the JSON API, and who makes them.

/** @import { Session } from "./types.js" */

const TIMEOUT_MS = 15_000;

/** @type {Session} */
export const session = { user: null, role: null, hasUsers: true, csrfToken: null, idleLockS: null };

/** @param {string} route @param {string} method @param {object} [body] @returns {Promise<any>} */
export async function request(route, method = "GET", body) {
  let response;
  try {
    response = await fetch(`api/${route}`, {
      method,
      headers: { "Content-Type": "application/json", "X-CSRF-Token": session.csrfToken ?? "" },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
  } catch {
    const isCommand = method !== "GET" && route !== "session";
    throw new Error(`The coordinator did not answer.${isCommand ? " The audit trail shows whether it acted." : ""}`);
  }
  if (response.ok) return response.status === 204 ? null : response.json();

  // Another tab may have logged in as someone else.
  if (response.status === 403 && route !== "session") await readSession();
  const problem = await response.json().catch(() => ({}));
  throw new Error(problem.detail ?? `The coordinator answered with status ${response.status}.`);
}

export async function readSession() {
  Object.assign(session, await request("session"));
}

/** @param {string} id */
export const tankRoute = (id) => `tanks/${encodeURIComponent(id)}`;

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Keeps an answer up to date. `refresh` may be called as often as one likes: it asks when the answer is old or
 * `question` has changed, and drops an answer to an earlier question.
 * @template T
 * @param {() => Promise<T>} ask @param {(answer: T) => void} take @param {HTMLElement} failure
 */
export function follow(ask, take, failure) {
  let latest = { question: "", atMs: -Infinity, isOpen: false };
  return {
    /** @param {number} everyMs */
    async refresh(everyMs, question = "") {
      if (question === latest.question && (latest.isOpen || performance.now() - latest.atMs < everyMs)) return;
      const mine = { question, atMs: performance.now(), isOpen: true };
      latest = mine;
      const outcome = await ask().then(
        (answer) => ({ answer }),
        (error) => `Not up to date. ${messageOf(error)}`,
      );
      mine.isOpen = false;
      if (mine !== latest) return;
      failure.textContent = typeof outcome === "string" ? outcome : "";
      if (typeof outcome !== "string") take(outcome.answer);
    },
  };
}
