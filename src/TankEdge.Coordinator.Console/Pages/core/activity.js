// @ts-check
// Tells the coordinator that a person is at the page, which puts off the idle lock. The page's own requests do not.

import { request, session } from "./api.js";

const REPORT_EVERY_MS = 5000;

export function reportActivity() {
  let reportedAtMs = -Infinity;
  function report() {
    if (session.user === null || performance.now() - reportedAtMs < REPORT_EVERY_MS) return;
    reportedAtMs = performance.now();

    // The feed shows a lost connection or an ended session.
    if (session.hasUsers) request("session/activity", "POST").catch(() => {});
  }
  for (const type of ["pointerdown", "keydown", "wheel"]) {
    addEventListener(type, report, { capture: true, passive: true });
  }
}
