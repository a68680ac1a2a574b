// @ts-check
// The log-in dialog. It lies over the page, so that a session that ends loses nothing that was on it.

import { messageOf, readSession, request, session } from "../core/api.js";
import { el, field, show } from "../core/dom.js";
import { duration } from "../core/format.js";

/** @param {boolean} hasEnded @returns {Promise<void>} */
export function logIn(hasEnded) {
  const user = el("input", { name: "username", autocomplete: "username", autocapitalize: "none", required: true });
  const password = el("input", { type: "password", autocomplete: "current-password", required: true });
  const failure = el("p", { class: "failure", role: "alert" });
  const why =
    session.idleLockS === null
      ? "Your session has ended, perhaps because the coordinator was restarted."
      : `Your session has ended. It does after ${duration(session.idleLockS)} without activity, and with a restart.`;
  const form = el(
    "form",
    {},
    el("h2", {}, "Log in to TankEdge"),
    el("p", {}, hasEnded ? why : ""),
    el("div", { class: "fields" }, field("Name", user), field("Password", password)),
    failure,
    el("button", { class: "primary" }, "Log in"),
  );
  const dialog = el("dialog", { "aria-label": "Log in", closedby: "none" }, form);
  dialog.addEventListener("close", () => dialog.isConnected && dialog.showModal());
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      show(failure, "");
      try {
        await request("session", "POST", { user: user.value.trim(), password: password.value });
        await readSession();
        dialog.close();
        dialog.remove();
        resolve();
      } catch (error) {
        show(failure, messageOf(error));
        password.select();
      }
    });
  });
}
