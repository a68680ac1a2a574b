// @ts-check
// Chooses the screen by the address, and hands it each overview.

import { reportActivity } from "./core/activity.js";
import { el, find, show, tankAddress } from "./core/dom.js";
import { startFeed } from "./core/feed.js";
import { updateHeader } from "./parts/header.js";
import { logIn } from "./parts/log-in.js";
import { updateOwnAlarms } from "./parts/own-alarms.js";
import { alarmsScreen } from "./screens/alarms.js";
import { auditScreen } from "./screens/audit.js";
import { overviewScreen } from "./screens/overview.js";
import { spillsScreen } from "./screens/spills.js";
import { tankScreen } from "./screens/tank.js";
/** @import { Network, Overview, Part } from "./core/types.js" */

/** @type {Network | null} */
let network = null;
/** @type {Overview | null} */
let latest = null;
/** @type {Part | null} */
let screen = null;

/** @param {string} address @param {Network} layout @param {Overview} overview @returns {Part} */
function screenAt(address, layout, overview) {
  if (address === "#/") return overviewScreen(layout, overview);
  if (address === "#/alarms") return alarmsScreen();
  if (address === "#/spills") return spillsScreen(overview);
  if (address === "#/audit") return auditScreen(overview);
  const place = layout.nodes.find((node) => tankAddress(node.id) === address);
  if (place?.tank) return tankScreen(layout, place, place.tank);
  return { node: el("div", {}, el("h1", {}, "This network has no such page or tank")), update() {} };
}

function draw() {
  updateHeader(latest);
  if (!network || !latest) return;
  updateOwnAlarms(latest);
  if (!screen) {
    const address = location.hash || "#/";
    screen = screenAt(address, network, latest);
    find("#screen").replaceChildren(screen.node);
    document.title = `${find("h1").textContent} – ${network.id} – TankEdge`;
    for (const link of document.querySelectorAll("nav a")) {
      link.ariaCurrent = link.getAttribute("href") === address ? "page" : null;
    }
  }
  screen.update(latest);
}

addEventListener("hashchange", () => {
  screen = null;
  draw();
  scrollTo(0, 0);
  const heading = document.querySelector("h1");
  heading?.setAttribute("tabindex", "-1");
  heading?.focus({ preventScroll: true });
});

reportActivity();
startFeed({
  logIn: () => logIn(latest !== null),
  onNetwork(answer) {
    // Another network file leaves nothing on the page that still holds.
    if (network && JSON.stringify(answer) !== JSON.stringify(network)) location.reload();
    network = answer;
    show(find("#network"), network.id);
  },
  onOverview(overview) {
    latest = overview;
    draw();
  },
});
