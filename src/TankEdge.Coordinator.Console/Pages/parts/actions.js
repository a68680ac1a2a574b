// @ts-check
// What all of an operator's actions share: who may act, the dialog, and the notice that follows a command to its
// answer.

import { messageOf, request, session } from "../core/api.js";
import { button, el, field, find, select, show } from "../core/dom.js";
import { feed } from "../core/feed.js";
import { duration } from "../core/format.js";
/** @import { Order } from "../core/types.js" */

const NOTE_LENGTH_MAX = 100;
const ORDER_EVERY_MS = 500;
const GOOD_NEWS_MS = 10_000;

/** @type {Record<string, [text: string, tone: string]>} */
const ANSWERS = {
  sent: ["Sent, and waiting for the edge.", ""],
  accepted: ["Accepted by the edge.", ""],
  limited: ["Limited by the edge.", "medium"],
  refused: ["Refused by the edge.", "high"],
  unanswered: ["Unanswered.", "high"],
  replaced: ["Replaced by a later command.", ""],
};

const [notice, noticeText] = [find("#notice"), find("#notice p")];
let fading = 0;
find("#notice button").addEventListener("click", () => (notice.hidden = true));

/** A notice with a tone stays until it is dismissed or the next one comes. @param {string} text */
export function tell(text, tone = "", fades = tone === "") {
  notice.hidden = false;
  show(noticeText, text, tone);
  clearTimeout(fading);
  if (fades) fading = setTimeout(() => (notice.hidden = true), GOOD_NEWS_MS);
}

/** @param {string} state @param {string | null} why */
export function answerOf(state, why) {
  const [text, tone] = ANSWERS[state] ?? [state, ""];
  return { text: `${text} ${why ?? ""}`.trim(), tone };
}

/** Tells of a command, and then of its answer. @param {Order} order */
export async function followOrder(order) {
  const tellOf = (/** @type {{text: string, tone: string}} */ { text, tone }) =>
    tell(`${order.tank}: ${order.description} ${text}`, tone, order.state === "accepted");
  tellOf(answerOf(order.state, order.why));
  try {
    while (order.state === "sent") {
      await new Promise((resolve) => setTimeout(resolve, ORDER_EVERY_MS));
      order = await request(`orders/${order.id}`);
    }
    tellOf(answerOf(order.state, order.why));
  } catch (error) {
    tellOf({ text: `Its outcome is unknown. ${messageOf(error)}`, tone: "medium" });
  }
}

/** Why this page cannot act now, or "". */
export const hindrance = () =>
  feed.trouble
    ? "Nothing can be sent while this page is not live."
    : session.role !== "operator"
      ? "A viewer may only look. Log in as an operator to act."
      : "";

/** A button that keeps its focus while it is unavailable, and then says why.
 * @param {string} label @param {() => unknown} act */
export function actionButton(label, act) {
  let whyNot = "";
  const node = button(label, async () => {
    try {
      if (whyNot) tell(whyNot);
      else await act();
    } catch (error) {
      tell(messageOf(error), "high");
    }
  });
  return {
    node,
    update(ownHindrance = "") {
      whyNot = hindrance() || ownHindrance;
      [node.ariaDisabled, node.title] = [String(whyNot !== ""), whyNot];
    },
  };
}

/** The fields for how long an action lasts, and why it is taken. @param {number[]} hours @param {number} usualHours */
export function termFields(hours, usualHours) {
  const length = select(
    hours.map((one) => [one * 3600, duration(one * 3600)]),
    usualHours * 3600,
  );
  const note = el("input", { type: "text", maxlength: NOTE_LENGTH_MAX, autocomplete: "off" });
  return {
    nodes: [field("For how long", length), field("Note for the audit trail (optional)", note)],
    read: () => ({ durationS: Number(length.value), note: note.value }),
  };
}

/**
 * Opens a dialog. With both fields and a question, the question is a second step. A refusal leaves the fields
 * filled in.
 * @param {{title: string, confirm: string, fields?: HTMLElement[], question?: () => string,
 *   send: () => Promise<unknown>}} action
 */
export function ask({ title, confirm, fields = [], question, send }) {
  const inputs = el("div", { class: "fields" }, ...fields);
  const summary = el("p", { class: "question", tabindex: -1 });
  const failure = el("p", { class: "failure", role: "alert" });
  const submit = el("button", { class: "primary" });
  const back = button("Back", () => turnTo(false));
  const buttons = el(
    "div",
    { class: "row" },
    submit,
    back,
    button("Cancel", () => dialog.close()),
  );
  const form = el("form", {}, el("h2", {}, title), inputs, summary, failure, buttons);
  const dialog = el("dialog", { "aria-label": title }, form);
  let [isAsking, isSending] = [false, false];

  /** The question takes the focus, so that a second Enter does not answer it unread. @param {boolean} toQuestion */
  function turnTo(toQuestion) {
    isAsking = toQuestion;
    [inputs.hidden, summary.hidden, back.hidden] = [isAsking, !isAsking, !isAsking || fields.length === 0];
    show(summary, isAsking && question ? question() : "");
    show(submit, question && !isAsking ? "Review" : confirm);
    show(failure, "");
    (isAsking ? summary : (inputs.querySelector("select") ?? submit)).focus();
  }

  // Nor does the second half of a double click.
  submit.addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (question && !isAsking) return turnTo(true);
    if (isSending) return;
    isSending = true;
    try {
      if (hindrance()) throw new Error(hindrance());
      await send();
      dialog.close();
    } catch (error) {
      if (dialog.open) show(failure, messageOf(error));
      else tell(messageOf(error), "high");
    } finally {
      isSending = false;
    }
  });
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  turnTo(fields.length === 0);
}
