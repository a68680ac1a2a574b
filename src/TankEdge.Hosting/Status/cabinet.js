// @ts-check
"use strict";
// Renews the page in place, so that a warning can take the place of the values when the edge stops answering.
const everyMs = 2000;
const silentAfterMs = 6000;
let heardAt = Date.now();
let cause = "";

function showSilence() {
  const seconds = Math.round((Date.now() - heardAt) / 1000);
  const isSilent = seconds * 1000 > silentAfterMs;
  const banner = /** @type {HTMLElement} */ (document.getElementById("silent"));
  const age = seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
  const why = cause || "The edge has stopped answering.";
  banner.textContent = isSilent ? `${why} Its last values are at least ${age} old.` : "";
  banner.hidden = !isSilent;
  document.body.classList.toggle("silent", isSilent);
}

async function renew() {
  const patience = new AbortController();
  setTimeout(() => patience.abort(), silentAfterMs);
  try {
    // A relative address would inherit a password from the page's own, which fetch refuses.
    const answer = await fetch(location.origin + location.pathname, { signal: patience.signal });
    cause = answer.status === 401 ? "The edge refuses the token. Reload the page." : "";
    const main = new DOMParser().parseFromString(await answer.text(), "text/html").querySelector("main");
    const shown = document.querySelector("main");
    if (answer.ok && main && shown) {
      shown.replaceWith(main);
      heardAt = Date.now();
    }
  } catch {
    cause = "";
  }
  showSilence();
  setTimeout(renew, everyMs);
}

setTimeout(renew, everyMs);
setInterval(showSilence, 1000);
document.addEventListener("visibilitychange", showSilence);
