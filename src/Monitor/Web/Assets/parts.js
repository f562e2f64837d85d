// Small pieces that the dashboard and the reports share.
import { h } from "./dom.js";
import { MISSING, pValue, span } from "./format.js";
import { MEASURES, fitVerdict, headline, modelName, modelShape, strength } from "./words.js";

// Each tone has a shape as well as a colour.
const TONE_SHAPES = {
  critical: "M6 0l6 6-6 6-6-6z",
  warning: "M6 .8l5.8 10.4H.2z",
  info: "M6 1.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9z",
  good: "M4.6 10.2.6 6.3l1.5-1.5 2.5 2.4 5.3-5.4 1.5 1.5z",
  idle: "M6 1a5 5 0 1 0 0 10A5 5 0 0 0 6 1zm0 1.6V6h3.4A3.4 3.4 0 1 1 6 2.6z",
};

export const badge = (tone, text) => h(`span.badge.${tone}`,
  h("svg", { viewBox: "0 0 12 12", role: "img", "aria-label": tone },
    h("path", { d: TONE_SHAPES[tone], "fill-rule": "evenodd" })),
  text);

export const alertBadge = (alert) => badge(alert.severity, headline(alert));

export const fitBadge = (p) =>
  p == null ? MISSING : badge(p >= 0.05 ? "good" : p >= 0.01 ? "info" : "warning", fitVerdict(p));

export const card = (title, note, ...content) =>
  h("section.card", h("header", h("h2", title), note && h("p.note", note)), content);

export const tile = (label, value, ...notes) =>
  h("div.tile", h("div.label", label), h("div.value", value), notes.map((note) => note && h("div.note", note)));

export const emptyState = (title, ...text) => h("div.empty", h("h2", title), text);

export const legend = (...entries) =>
  h("ul.legend", entries.map(([look, text]) => h("li", h(`span.key.${look}`), text)));

export const term = (measure) => [measure.title, measure.term && h("span.term", measure.term)];

/** A table that scrolls sideways where it must. A column is [heading, cell of a row, class]. */
export const table = (columns, rows) => h("div.scrolls", h("table",
  h("thead", h("tr", columns.map(([heading, , look]) => h("th", { scope: "col", class: look }, heading)))),
  h("tbody", rows.map((row) => h("tr", columns.map(([, cell, look]) => h("td", { class: look }, cell(row))))))));

/** The three measures and the model of a snapshot. */
export function snapshotTiles(snapshot) {
  const measure = (name, note) => {
    const interval = snapshot[`${name}Interval`];
    const { format } = MEASURES[name];
    return tile(term(MEASURES[name]), format(snapshot[name]), note, interval && `95% range ${span(interval, format)}`);
  };
  const { model } = snapshot;
  const p = snapshot.gof[0]?.pValue;
  return [
    measure("kendall", strength(snapshot.kendall).replace(/^./, (letter) => letter.toUpperCase())),
    measure("lowerTail", "of one’s lowest 10% are shared"),
    measure("upperTail", "of one’s highest 10% are shared"),
    tile(term({ title: "Model", term: "copula" }), model ? modelName(model) : MISSING,
      model ? modelShape(model) : "None is fitted", p != null && [fitBadge(p), ` p-value ${pValue(p)}`]),
  ];
}
