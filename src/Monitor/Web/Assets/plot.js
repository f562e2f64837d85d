// What all line charts share on top of uPlot: theme, size, and a cursor that the keyboard can move.
import { h } from "./dom.js";
import { canvasFont, colour, keepDrawn } from "./theme.js";

export const axis = (options) => ({
  font: canvasFont(11),
  labelFont: canvasFont(12),
  labelSize: 18,
  gap: 6,
  stroke: () => colour("muted"),
  grid: { stroke: () => colour("grid"), width: 1 },
  ticks: { show: false },
  ...options,
});

export const line = (name, options) => ({ stroke: () => colour(name), width: 2, points: { show: false }, ...options });

/**
 * A chart that follows its element's width. onCursor gets the position of the point under the cursor, or null.
 * Returns the element, and a function that takes the data.
 */
export function plot({ label, height, options, onCursor }) {
  const element = h("div.plot", { role: "img", "aria-label": label, tabindex: onCursor && 0 });
  element.style.height = `${height}px`;
  let chart = null;
  let data = [];

  keepDrawn(element, (width) => {
    chart?.destroy();
    chart = new uPlot({
      width,
      height,
      legend: { show: false },
      ...options,
      cursor: { show: Boolean(onCursor), y: false, drag: { x: false }, points: { show: false }, ...options.cursor },
      hooks: { ...options.hooks, setCursor: [({ cursor }) => onCursor?.(cursor.idx)] },
    }, data, element);
  });

  // uPlot listens to the window, which would keep the chart of a page that the reader has left.
  element.addEventListener("discard", () => chart?.destroy());
  element.addEventListener("blur", () => chart?.setCursor({ left: -10, top: -10 }, true, true));
  element.addEventListener("keydown", (event) => {
    const last = data[0].length - 1;
    const at = chart.cursor.idx ?? last + 1;
    const target = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const left = chart.valToPos(data[0][Math.max(0, Math.min(last, target))], "x");
    chart.setCursor({ left, top: 10 }, true, true);
  });

  return {
    element,
    show(next) {
      data = next;
      chart?.setData(data);
    },
  };
}
