// Overall dependence and both tails over time, with their intervals, the alerts and the estimated change points.
import { h, patch } from "./dom.js";
import { span, when, whole } from "./format.js";
import { card, legend, term } from "./parts.js";
import { axis, line, plot } from "./plot.js";
import { colour } from "./theme.js";
import { MEASURES, isChange, measureOf } from "./words.js";

const PANEL_HEIGHT = 116;
const DAY = 86_400;

// Rows of uPlot's table of tick labels: the least step, the label, and its second line at a new year, month or day.
const TIME_LABELS = [
  [365 * DAY, "{YYYY}", null, null, null, null, null, null, 1],
  [28 * DAY, "{MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [DAY, "{D} {MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [60, "{HH}:{mm}", "\n{D} {MMM}", null, "\n{D} {MMM}", null, null, null, 1],
  [1, "{HH}:{mm}:{ss}", "\n{D} {MMM}", null, "\n{D} {MMM}", null, null, null, 1],
];

const ROUND_COUNTS = [...Array(36).keys()].map((i) => [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3));

// uPlot counts steps of several months from the left edge, which gives odd ticks such as May and November.
const TIME_STEPS = [
  ...[1, 2, 5, 15, 30], ...[1, 2, 5, 15, 30, 60, 180, 360, 720].map((minutes) => 60 * minutes),
  ...[1, 2, 7, 15, 30, 60, 90].map((days) => DAY * days), ...ROUND_COUNTS.slice(0, 9).map((years) => 365 * DAY * years),
];

// Times may be missing, equal, out of order, or those of a bulk upload. Observation numbers always make an axis.
const hasTimeAxis = ({ time }) => time.at(-1) - time[0] > 10_000
  && time.every((value, i) => value != null && (i === 0 || value > time[i - 1]));

function marksOf({ trend, alerts, window: length }, byTime) {
  const place = (time, index) => (byTime ? time && Date.parse(time) / 1000 : index);
  return alerts
    .filter((alert) => alert.index >= trend.index[0] - length && place(alert.time, alert.index))
    .map((alert) => ({
      colour: measureOf(alert)?.colour,
      raised: place(alert.time, alert.index),
      began: isChange(alert) && place(alert.changeTime, alert.changeIndex),
    }));
}

function drawMarks(chart, marks, measure) {
  const { ctx, bbox: { left, top, width, height } } = chart;
  const unit = uPlot.pxRatio;
  const rule = (x, opacity, dashes) => {
    ctx.strokeStyle = colour("text", opacity);
    ctx.setLineDash(dashes);
    ctx.stroke(new Path2D(`M${x} ${top}v${height}`));
  };
  ctx.save();
  ctx.lineWidth = unit;
  ctx.clip(new Path2D(`M${left} 0h${width + 8 * unit}V${top + height}H${left}z`));

  // A change is marked on the measure that changed, and any other alert faintly on the first chart.
  const own = marks.filter((mark) => (mark.colour ?? "overall") === measure.colour);
  const ink = own.length > width / unit / 80 ? 0.3 : 0.65;
  for (const mark of own) {
    const raised = Math.round(chart.valToPos(mark.raised, "x", true)) + 0.5;
    if (mark.began) {
      const began = Math.round(chart.valToPos(mark.began, "x", true)) + 0.5;
      ctx.fillStyle = colour("text", ink / 10);
      ctx.fillRect(began, top, raised - began, height);
      rule(began, ink, [3 * unit, 3 * unit]);
    }
    const head = new Path2D(`M${raised} ${top}l${-4.5 * unit} ${-8 * unit}h${9 * unit}z`);
    rule(raised, mark.colour ? ink : 0.15, []);
    ctx.fillStyle = ctx.strokeStyle = colour(mark.colour ? "text" : "muted");
    if (mark.colour) ctx.fill(head);
    else ctx.stroke(head);
  }
  ctx.restore();
}

function trendPanel(name, byTime, state) {
  const measure = MEASURES[name];
  const last = name === "upperTail";
  const readout = h("span.readout");
  const describe = (position) => {
    const { trend } = state;
    const at = Math.min(position ?? Infinity, trend.index.length - 1);
    const { value, low, high } = trend[name];
    patch(readout, h("b", measure.format(value[at])),
      low[at] != null && ` (${span([low[at], high[at]], measure.format)})`,
      ` · ${when(trend.time[at], trend.index[at])}`);
  };
  const xRange = () => {
    // The detectors can fire before the first window is full, and after the last snapshot.
    const marked = state.marks.map(({ raised, began }) => (raised < state.x[0] && began) || raised);
    const places = [state.x[0], state.x.at(-1), ...marked];
    const [from, to] = [Math.min(...places), Math.max(...places)];
    return from < to ? [from, to] : [from - 3, to + 3];
  };
  const yRange = (_, low, high) => (name === "kendall"
    ? [Math.max(-1, Math.floor(10 * low - 0.5) / 10), Math.min(1, Math.ceil(10 * high + 0.5) / 10)]
    : [0, 1]);
  const edge = { width: 0, points: { show: false } };

  const chart = plot({
    label: `${measure.title} over time. Arrow keys read the values.`,
    height: PANEL_HEIGHT + (last ? 30 : 0),
    onCursor: describe,
    options: {
      padding: [10, 16, last ? 0 : 8, 0],
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
      scales: { x: { time: byTime, range: xRange }, y: { range: yRange } },
      series: [{}, line(measure.colour, { points: { show: ({ data }) => data[0].length < 3 } }), edge, edge],
      bands: [{ series: [3, 2], fill: () => colour(measure.colour, 0.17) }],
      axes: [
        axis({
          size: last ? 38 : 0,
          space: 60,
          incrs: byTime ? TIME_STEPS : ROUND_COUNTS,
          values: !last ? () => [] : byTime ? TIME_LABELS
            : (_, ticks) => ticks.map((tick, i) => whole(tick) + (i ? "" : "\nobservations")),
        }),
        axis({ size: 46, space: 22, values: (_, ticks) => ticks.map((tick) => measure.format(tick)) }),
      ],
      cursor: { sync: { key: state.id } },
      hooks: { draw: [(drawn) => drawMarks(drawn, state.marks, measure)] },
    },
  });
  chart.element.addEventListener("focus", () => readout.setAttribute("aria-live", "polite"));
  chart.element.addEventListener("blur", () => readout.removeAttribute("aria-live"));

  return {
    element: h("div.panel",
      h("div.caption", h("h3", { title: measure.meaning }, h(`span.key.${measure.colour}`), term(measure)), readout),
      chart.element),
    update() {
      const { value, low, high } = state.trend[name];
      chart.show([state.x, value, low, high]);
      describe(null);
    },
  };
}

/** Returns the card, and a function that takes a pair with its trend and alerts. */
export function trendCard() {
  const holder = h("div.trend");
  const state = {};
  let panels = [];
  return {
    element: card("Over time",
      "Each point sums up one window, so a line takes a whole window to show a change. Alerts do not wait for it.",
      holder,
      legend(["band", "95% range"], ["raised", "Change alert"], ["began", "Estimated start of the change"],
        ["other", "Other alert"])),
    update(pair) {
      const { trend } = pair;
      const byTime = hasTimeAxis(trend);
      if (byTime !== state.byTime) {
        for (const old of holder.querySelectorAll(".plot")) old.dispatchEvent(new Event("discard"));
        state.id = pair.pair;
        panels = Object.keys(MEASURES).map((name) => trendPanel(name, byTime, state));
        holder.replaceChildren(...panels.map((panel) => panel.element));
      }
      const x = byTime ? trend.time.map((time) => time / 1000) : trend.index;
      Object.assign(state, { byTime, trend, x, marks: marksOf(pair, byTime) });
      for (const panel of panels) panel.update();
    },
  };
}
