// One pair: where it stands, how it got there, and how well its model describes the current window.
import { comparisonCard } from "./comparison.js";
import { seriesNames } from "./density.js";
import { h, patch } from "./dom.js";
import { counted, moment, whole } from "./format.js";
import { ask, link } from "./links.js";
import { emptyState, snapshotTiles } from "./parts.js";
import { rankingCard } from "./ranking.js";
import { shapeCards } from "./shape.js";
import { alertList, pairBadge } from "./status.js";
import { trendCard } from "./trend.js";

const ANALYSIS_EVERY_MS = 3000;

const notHeld = () => emptyState("This worker does not hold the pair",
  h("p", "It may be with another worker of the group, have expired, or not have sent data yet."));

const warmingUp = (pair) => emptyState("Warming up",
  h("p", `${whole(pair.n)} of the ${whole(pair.window)} observations of the first window have arrived.`),
  h("progress", { max: pair.window, value: pair.n, "aria-label": "First window" }));

const pairFacts = (pair) => [
  counted(pair.observations, "observation"),
  pair.lastTime && `latest ${moment(pair.lastTime)}`,
  `window of ${whole(pair.window)}, refitted every ${whole(pair.hop)}`,
].filter(Boolean).join(" · ");

/** The analysis costs the worker time, so it is asked for apart from the rest, and only when the window has moved. */
function windowSection(id) {
  const shape = shapeCards(seriesNames(id));
  const ranking = h("div");
  const pending = h("div.card", emptyState("Fitting the current window…"));
  const results = h("div.stack", { hidden: true },
    h("div.heading",
      h("h2.part", "The current window"), h("p.note", "Fitted just now, so it can be newer than the figures above")),
    shape.element, ranking);
  let [shownIndex, nextAt] = [null, 0];

  async function refresh(pair) {
    if (pair.index === shownIndex || performance.now() < nextAt) return;
    nextAt = Infinity;
    try {
      const { analysis } = await ask("analysis", { id });
      shownIndex = pair.index;
      [pending.hidden, results.hidden] = [Boolean(analysis), !analysis];
      if (!analysis) {
        patch(pending, emptyState("Nothing to fit", h("p", "One of the series is constant in the current window.")));
        return;
      }
      shape.update(analysis);
      patch(ranking, analysis.fits.length > 0 && rankingCard(analysis));
    } catch (error) {
      patch(pending, emptyState("The window could not be fitted", h("p", `${error.message} Trying again.`)));
    } finally {
      nextAt = performance.now() + ANALYSIS_EVERY_MS;
    }
  }

  return { element: h("div", pending, results), refresh };
}

async function showAlert(holder, id) {
  const detail = await ask("alert", { id });
  holder.replaceChildren(detail.alert ? comparisonCard(detail) : h("div.card",
    emptyState("This worker no longer has that alert", h("p", "The alerts topic holds every alert."))));
  holder.hidden = false;
}

export function pairPage({ pair: id, alert: alertId }) {
  const [heading, tiles, notice, alerts] = [h("div.heading"), h("div.tiles"), h("div.card"), h("div.limited")];
  const chosen = h("div", { hidden: true });
  const trend = trendCard();
  const current = windowSection(id);
  const crumbs = alertId ? [h("a", { href: link({ pair: id }) }, id), " / Alert"] : id;

  return {
    title: id,
    element: h("div.stack",
      h("div",
        h("nav.crumbs", { "aria-label": "Breadcrumb" }, h("a", { href: "#" }, "All pairs"), " / ", crumbs), heading),
      chosen,
      alertId && h("h2.part", "The pair now"),
      tiles,
      h("div.columns",
        h("div", notice, trend.element),
        h("section.card.fills", h("header", h("h2", "Alerts")), alerts)),
      current.element),
    async load() {
      if (alertId && chosen.hidden) await showAlert(chosen, alertId);
      return ask("pair", { id });
    },
    show({ pair, alerts: list }) {
      const watched = pair?.trend.index.length > 0;
      patch(heading, h("h1", id), pair && [pairBadge(pair), h("p.note", pairFacts(pair))]);
      patch(alerts, list.length
        ? alertList(list, alertId)
        : emptyState("No alerts", h("p", "None for this pair since the worker started.")));
      notice.hidden = watched;
      tiles.hidden = trend.element.hidden = current.element.hidden = !watched;
      if (watched) {
        patch(tiles, snapshotTiles(pair));
        trend.update({ ...pair, alerts: list });
        current.refresh(pair);
      } else {
        patch(notice, pair ? warmingUp(pair) : notHeld());
      }
    },
  };
}
