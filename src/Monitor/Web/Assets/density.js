// The unit square of ranks: a model's density as filled contours, with the observations on top.
import { h } from "./dom.js";
import { channels, colour, keepDrawn } from "./theme.js";

// Densities at which the shade steps up. Unrelated series have 1 everywhere.
const LEVELS = [0.25, 0.5, 0.8, 1.25, 2, 3, 5, 8];

/** The worker sends a square of bytes, row by row from v = 0, each 128 + 32 log2 of the density. */
function contours(density, side) {
  const cells = Uint8Array.from(atob(density), (letter) => letter.charCodeAt(0));
  const size = Math.sqrt(cells.length);
  const steps = LEVELS.map((level) => 128 + 32 * Math.log2(level));
  const between = (pixel) => {
    const place = ((pixel + 0.5) / side) * size - 0.5;
    const cell = Math.max(0, Math.min(size - 2, Math.floor(place)));
    return [cell, place - cell];
  };
  const [ink, paper] = [channels("density"), channels("surface")];
  const shades = [0, ...LEVELS].map((_, step) =>
    [...ink.map((channel, i) => paper[i] + (channel - paper[i]) * (step / LEVELS.length) ** 1.25), 255]);
  const columns = Array.from({ length: side }, (_, x) => between(x));
  const image = new ImageData(side, side);
  for (let y = 0; y < side; y++) {
    const [row, up] = between(side - 1 - y);
    columns.forEach(([column, right], x) => {
      const along = (at) => cells[at] + right * (cells[at + 1] - cells[at]);
      const value = (1 - up) * along(row * size + column) + up * along((row + 1) * size + column);
      let step = 0;
      while (value >= steps[step]) step++;
      image.data.set(shades[step], 4 * (y * side + x));
    });
  }
  return image;
}

function drawSquare(canvas, width, { density, points }) {
  // Twice the screen's resolution at least, so that contours are smooth and print well.
  const scale = Math.max(2, devicePixelRatio);
  const side = canvas.width = canvas.height = Math.round(width * scale);
  const ctx = canvas.getContext("2d");
  if (density) ctx.putImageData(contours(density, side), 0, 0);

  ctx.fillStyle = colour("text", 0.62);
  const radius = scale * (points?.u.length > 800 ? 1.1 : 1.5);
  points?.u.forEach((u, i) => {
    ctx.beginPath();
    ctx.arc(u * side, (1 - points.v[i]) * side, radius, 0, 2 * Math.PI);
    ctx.fill();
  });

  const corner = side / 10;
  ctx.lineWidth = 1.5 * scale;
  ctx.strokeStyle = colour("lower");
  ctx.strokeRect(scale, side - corner, corner - scale, corner - scale);
  ctx.strokeStyle = colour("upper");
  ctx.strokeRect(side - corner, scale, corner - scale, corner - scale);
}

/** Returns the element, and a function that takes { density, points }; either may be missing. */
export function rankSquare(label, [xName, yName] = ["First series", "Second series"]) {
  const canvas = h("canvas", { role: "img", "aria-label": label });
  const frame = h("div.frame", canvas);
  const scaleOf = (look, name) => h(`div.scale.${look}`, h("span", "low"), h("b", name), h("span", "high"));
  let content = {};
  keepDrawn(frame, (width) => drawSquare(canvas, width, content));
  return {
    element: h("div.square", scaleOf("up", yName), frame, scaleOf("across", xName)),
    show(next) {
      content = next;
      if (frame.clientWidth) drawSquare(canvas, frame.clientWidth, content);
    },
  };
}

/** The names of the two series in an id such as DAX/CAC, if it has that form. */
export const seriesNames = (pair) => /^([^/]{1,24})\/([^/]{1,24})$/.exec(pair)?.slice(1);
