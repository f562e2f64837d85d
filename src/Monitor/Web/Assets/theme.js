// Canvases cannot follow the style sheet, so they ask for its colours here and redraw when those change.
import { h } from "./dom.js";

const darkScheme = matchMedia("(prefers-color-scheme: dark)");
const resolvedColours = new Map();

/** The red, green and blue of a colour variable of the style sheet. */
export function channels(name) {
  if (!resolvedColours.has(name)) {
    const probe = document.body.appendChild(h("span"));
    probe.style.color = `var(--${name})`;
    resolvedColours.set(name, getComputedStyle(probe).color.match(/[\d.]+/g).slice(0, 3).map(Number));
    probe.remove();
  }
  return resolvedColours.get(name);
}

export const colour = (name, opacity = 1) => `rgba(${channels(name).join(",")},${opacity})`;

export const canvasFont = (pixels) => `${pixels}px ${getComputedStyle(document.body).fontFamily}`;

/** Calls draw once the element has a width, and again when that width or the colours change. */
export function keepDrawn(element, draw) {
  let width = 0;
  element.classList.add("drawn");
  element.addEventListener("recolour", () => width && draw(width));
  new ResizeObserver(() => {
    if (element.clientWidth === width) return;
    width = element.clientWidth;
    if (width) draw(width);
  }).observe(element);
}

function setTheme(theme) {
  document.documentElement.dataset.theme = theme ?? "";
  resolvedColours.clear();
  for (const element of document.querySelectorAll(".drawn")) element.dispatchEvent(new Event("recolour"));
}

// Storage throws where the reader has blocked it; the choice then lasts as long as the page.
function remembered(theme) {
  try {
    if (theme) localStorage.setItem("depmon-theme", theme);
    return theme ?? localStorage.getItem("depmon-theme");
  } catch {
    return theme;
  }
}

/** Follows the system's theme until the reader chooses one with the returned button. Paper is always light. */
export function themeButton() {
  let chosen = remembered();
  setTheme(chosen);
  darkScheme.addEventListener("change", () => setTheme(chosen));
  addEventListener("beforeprint", () => setTheme("light"));
  addEventListener("afterprint", () => setTheme(chosen));

  const label = "Switch between light and dark";
  const button = h("button.theme", { type: "button", "aria-label": label, title: label },
    h("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" },
      h("circle", { cx: 8, cy: 8, r: 6.5 }), h("path", { d: "M8 1.5a6.5 6.5 0 0 1 0 13z" })));
  button.addEventListener("click", () => {
    const dark = chosen ? chosen === "dark" : darkScheme.matches;
    setTheme(chosen = remembered(dark ? "light" : "dark"));
  });
  return button;
}
