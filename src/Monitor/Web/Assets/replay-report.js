// The report of a replay: what changed in a file's pairs, when, and by how much.
import { comparisonCard } from "./comparison.js";
import { seriesNames } from "./density.js";
import { h } from "./dom.js";
import { MISSING, counted, when, whole } from "./format.js";
import { alertList, card, emptyState, snapshotTiles, table } from "./parts.js";
import { RANKING_NOTE, rankingTable } from "./ranking.js";
import { report, showReport } from "./report.js";
import { shapeCards } from "./shape.js";
import { trendCard } from "./trend.js";
import { MEASURES, modelName } from "./words.js";

const several = report.pairCount > 1;

function findingOf({ changeCount, warningCount, alertCount, pairCount, watchedCount, changedPairCount }) {
  if (watchedCount === 0) return "No pair has enough observations to fill a window, so nothing is measured.";
  const others = alertCount > changeCount ? ` The model and limits raised ${counted(alertCount - changeCount, "alert")}.` : "";
  if (changeCount === 0) return `No change in dependence was detected.${others}`;
  const where = several ? ` in ${whole(changedPairCount)} of ${counted(pairCount, "pair")}` : "";
  const found = `${counted(changeCount, "change")} in dependence ${changeCount === 1 ? "was" : "were"} detected${where}`;
  return `${found}; ${warningCount ? whole(warningCount) : "none"} raised risk.${others}`;
}

function summaryCard(pairs) {
  const name = (pair) => (pair.trend ? h("a", { href: `#pair-${pairs.indexOf(pair)}` }, pair.pair) : pair.pair);
  const detailed = pairs.filter((pair) => pair.trend).length;
  const note = [
    "Those with the gravest alerts come first, with their values at the end of the data.",
    pairs.length < report.pairCount && ` The table holds the first ${whole(pairs.length)} of ${whole(report.pairCount)}.`,
    detailed < pairs.length && ` The first ${whole(detailed)} have a chapter below.`,
  ];
  return card("Pairs", note, table([
    ["Pair", name, "name"],
    ["Observations", (pair) => whole(pair.observations), "number optional"],
    ["Changes", (pair) => whole(pair.changeCount), "number"],
    ...Object.entries(MEASURES).map(([key, measure]) => [measure.title, (pair) => measure.format(pair[key]), "number"]),
    ["Model", (pair) => (pair.model ? modelName(pair.model) : MISSING), "optional whole"],
  ], pairs));
}

function windowCards({ pair, analysis, n }) {
  if (!analysis) return null;
  const shape = shapeCards(seriesNames(pair));
  shape.update(analysis);
  return [
    h("h2.part", `The last ${counted(n, "observation")}`),
    shape.element,
    analysis.fits.length > 0 && card("Which model fits best",
      `${RANKING_NOTE} The model in use changes only on significant evidence, so it need not be first.`,
      rankingTable(analysis.fits, analysis.held && analysis.model)),
  ];
}

function alertCards({ alerts, alertCount, comparisons }) {
  if (alertCount === 0) return null;
  const inFull = new Set(comparisons.map(({ alert }) => alert.id));
  return [
    card(counted(alertCount, "alert"),
      alerts.length < alertCount && `The ${whole(alerts.length)} gravest are shown; depmon replay prints them all.`,
      alertList(alerts, (alert) => inFull.has(alert.id) && `#alert-${alert.id}`)),
    comparisons.length > 0 && h("h2.part", "The main changes, before and after"),
    comparisons.map(comparisonCard),
  ];
}

function chapter(pair, position) {
  const heading = h("h2.part", { id: `pair-${position}`, class: several && "part chapter" },
    several ? pair.pair : "Where it stands at the end");
  if (pair.trend.index.length === 0) {
    return [heading, h("div.card", emptyState("Too few observations",
      h("p", `${whole(pair.n)} of the ${whole(pair.window)} that a window needs. Try a smaller --window.`)))];
  }
  const trend = trendCard();
  trend.update(pair);
  return [heading, h("div.tiles", snapshotTiles(pair)), trend.element, alertCards(pair), windowCards(pair)];
}

const { settings } = report;
showReport({
  kind: "Dependence report",
  finding: findingOf(report),
  facts: [
    ["Data", report.source],
    ["Observations", whole(report.observations) + (report.rejected ? `, and ${whole(report.rejected)} refused` : "")],
    ["Measured", report.from && `${when(report.from)} to ${when(report.to)}`],
    ["Transform", settings?.transform],
    ["Window", settings && `${whole(settings.window)}, refitted every ${whole(settings.hop)}`],
    ["False alerts", settings && `about 1 in ${counted(settings.falseAlarmEvery, "observation")} of a pair`],
  ],
  sections: [several && summaryCard(report.pairs), report.pairs.filter((pair) => pair.trend).map(chapter)],
  terms: [
    ["Change", "Every observation is checked against the pair’s recent past. When nothing changes, an alert still comes "
      + "now and then by chance, at the rate given above. The values just after a change rest on few observations, and "
      + "tend to overstate it."],
    ["95% range", "How far the figure could be off by chance alone."],
  ],
});
