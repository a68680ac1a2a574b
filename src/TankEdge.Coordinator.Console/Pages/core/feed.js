// @ts-check
// The live overview. Whenever it cannot be trusted, it is handed on as stale, and the connection is made anew.

import { readSession, request, session } from "./api.js";
import { duration } from "./format.js";
/** @import { Network, Overview } from "./types.js" */

const NO_VALUES = {
  mode: null,
  levelM: null,
  filling: null,
  inflowLps: null,
  outflowLps: null,
  opening: null,
  timeToOverflowS: null,
  spilling: false,
};
const TICK_MS = 1000;
const SILENT_MAX_MS = 5000;
const STANDSTILL_MAX_MS = 30_000;

export const feed = {
  /** Why the page is not live, or "" while it is. */
  trouble: "",
  isSimulated: false,
};

/** How often to ask for stored records. A simulation's time runs faster. */
export const recordsEveryMs = () => (feed.isSimulated ? 3000 : 15_000);

/**
 * @param {object} page
 * @param {() => Promise<void>} page.logIn Ends when someone has logged in.
 * @param {(network: Network) => void} page.onNetwork With each connection, since a restart may change it.
 * @param {(overview: Overview | null) => void} page.onOverview
 */
export function startFeed({ logIn, onNetwork, onOverview }) {
  /** @type {EventSource | null} */
  let stream = null;
  /** @type {Overview | null} */
  let latest = null;
  /** @type {number | null} */
  let revision = null;
  let isConnecting = false;

  // The wall clock, because a browser's monotonic one stands still while its computer sleeps.
  let [heardAtMs, advancedAtMs] = [Date.now(), Date.now()];

  /** @param {string} why */
  function distrust(why) {
    const ageS = Math.max(Date.now() - advancedAtMs, 0) / 1000;
    feed.trouble = latest ? `${why} All values are stale, from ${duration(ageS)} ago or earlier.` : why;
    const tanks = latest?.tanks.map((tank) => ({
      ...tank,
      ...NO_VALUES,
      stale: true,
      ageS: tank.ageS === null ? null : tank.ageS + ageS,
    }));
    onOverview(latest && tanks ? { ...latest, tanks } : null);
  }

  function close() {
    stream?.close();
    stream = null;
  }

  function lose() {
    close();
    distrust(
      session.user === null && latest
        ? "Your session has ended."
        : "This page has lost its connection to the coordinator, and keeps trying.",
    );
  }

  /** @param {Overview | null} overview Null while the coordinator is busy. */
  function hear(overview) {
    heardAtMs = Date.now();

    // The network file has changed, and a new connection fetches the new layout.
    if (overview && overview.revision !== (revision ??= overview.revision)) {
      revision = null;
      close();
      connect();
      return;
    }

    // Only a simulation's time may stand still.
    if (overview && (overview.time !== latest?.time || overview.sandbox)) advancedAtMs = heardAtMs;
    latest = overview ?? latest;
    if (heardAtMs - advancedAtMs > STANDSTILL_MAX_MS) {
      distrust("The coordinator answers, but has stopped working through its cycles.");
    } else if (overview) {
      Object.assign(feed, { trouble: "", isSimulated: overview.sandbox !== null });
      onOverview(overview);
    }
  }

  async function connect() {
    isConnecting = true;
    try {
      await readSession();
      if (session.user === null) await logIn();
      onNetwork(await request("network"));
      heardAtMs = Date.now();
      stream = new EventSource("api/overview/stream");
      stream.addEventListener("overview", (event) => hear(JSON.parse(event.data)));
      stream.addEventListener("busy", () => hear(null));
      stream.addEventListener("error", lose);
    } catch {
      lose();
    } finally {
      isConnecting = false;
    }
  }

  function tick() {
    // A browser allows six connections to a server, so tabs in the background give theirs up.
    if (document.hidden) return close();
    if (stream ? Math.abs(Date.now() - heardAtMs) > SILENT_MAX_MS : latest !== null) lose();
    if (!stream && !isConnecting) connect();
  }

  document.addEventListener("visibilitychange", () => {
    if (document.hidden || stream || isConnecting) return tick();
    distrust("Connecting.");
    connect();
  });
  setInterval(tick, TICK_MS);
  connect();
}
