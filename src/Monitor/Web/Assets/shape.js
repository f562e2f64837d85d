// Three views of one sample against its model.
import { rankSquare } from "./density.js";
import { h, patch } from "./dom.js";
import { fixed, percent, whole } from "./format.js";
import { card, legend } from "./parts.js";
import { axis, line, plot } from "./plot.js";
import { modelName } from "./words.js";

function curveChart({ label, xLabel, xTicks, xText, yText }) {
  const unit = { time: false, range: [0, 1] };
  return plot({
    label,
    height: 270,
    options: {
      padding: [8, 14, 0, 0],
      scales: { x: unit, y: unit },
      series: [{}, line("muted", { width: 1, dash: [2, 4] }), line("overall", { dash: [7, 4] }), line("text")],
      axes: [
        axis({ label: xLabel, size: 24, splits: xTicks, values: (_, ticks) => ticks.map(xText) }),
        axis({ size: 42, splits: [0, 0.25, 0.5, 0.75, 1], values: (_, ticks) => ticks.map((tick) => yText(tick)) }),
      ],
    },
  });
}

/** Returns the row of cards, and a function that takes the worker's analysis of a sample. */
export function shapeCards(names) {
  const square = rankSquare("The ranks of the observations over the model’s density", names);
  const tails = curveChart({
    label: "Tail concentration, observed and by the model",
    xLabel: "← lowest      tail size      highest →",
    xTicks: [0.1, 0.3, 0.5, 0.7, 0.9],
    xText: (q) => percent(Math.min(q, 1 - q)),
    yText: percent,
  });
  const kendall = curveChart({
    label: "Kendall plot, observed and by the model",
    xLabel: "Joint rank if unrelated",
    xTicks: [0, 0.25, 0.5, 0.75, 1],
    xText: (w) => fixed(w),
    yText: fixed,
  });
  const [squareKey, tailKey, kendallKey, tailNote] = [h("div"), h("div"), h("div"), h("span")];

  return {
    element: h("div.shape",
      card("Where the observations fall",
        "One dot for each observation, by its ranks. The boxes hold the joint lows and highs.",
        square.element, squareKey),
      card("Tail concentration", tailNote, tails.element, tailKey),
      card("Kendall plot", "Above the diagonal, the series move together. A good model follows the solid line.",
        kendall.element, kendallKey)),
    update({ model, density, points, tailCurve, kendallPlot }) {
      const name = model && modelName(model);
      const keys = (...entries) => legend(...entries.filter(Boolean));
      square.show({ density, points });
      const dots = points.of > points.u.length ? `${whole(points.u.length)} of ${whole(points.of)}` : "Observed";
      patch(squareKey, keys(["dot", dots], model && ["ramp", `${name}: rare to common`]));
      patch(tailNote, tailCurve.opposite
        ? "When the first series is extreme, how often the second is at its opposite extreme."
        : "When one series is extreme, how often the other is too. The edges are the extremes.");
      for (const [chart, key, curve] of [[tails, tailKey, tailCurve], [kendall, kendallKey, kendallPlot]]) {
        chart.show([curve.x, curve.unrelated, curve.model, curve.observed]);
        patch(key, keys(["observed", "Observed"], model && ["model", name], ["unrelated", "Unrelated"]));
      }
    },
  };
}
