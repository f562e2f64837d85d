// Pair ids come from outside. They reach the page only as text nodes and attribute values, never as markup.

const SVG_TAGS = new Set(["svg", "path", "line", "rect", "circle"]);

// Control characters are invisible, and direction overrides would reorder the sentence around them.
const UNPRINTABLE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

export const printable = (text) =>
  String(text).replace(UNPRINTABLE, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** Builds an element: h("a.button", { href }, "text", child). Null and false children and attributes are left out. */
export function h(selector, ...content) {
  const [tag, ...classes] = selector.split(".");
  const element = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  element.classList.add(...classes);
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null && value !== false) element.setAttribute(name, value);
  }
  element.append(...nodes(content));
  return element;
}

const nodes = (content) => content.flat(Infinity)
  .filter((child) => child != null && child !== false)
  .map((child) => (child instanceof Node ? child : document.createTextNode(printable(child))));

/** Makes the element hold the content, changing only what differs, so that clicks, selections and focus survive. */
export function patch(element, ...content) {
  const followed = element.contains(document.activeElement) ? document.activeElement.getAttribute("href") : null;
  patchChildren(element, nodes(content));
  if (followed && document.activeElement.getAttribute("href") !== followed) {
    [...element.querySelectorAll("a")].find((a) => a.getAttribute("href") === followed)?.focus({ preventScroll: true });
  }
}

function patchChildren(element, wanted) {
  wanted.forEach((next, position) => {
    const current = element.childNodes[position];
    if (!current) element.append(next);
    else if (current.nodeName !== next.nodeName) current.replaceWith(next);
    else if (!current.isEqualNode(next)) patchNode(current, next);
  });
  while (element.childNodes.length > wanted.length) element.lastChild.remove();
}

function patchNode(current, next) {
  if (current.nodeType === Node.TEXT_NODE) {
    current.data = next.data;
    return;
  }
  for (const name of current.getAttributeNames()) {
    if (!next.hasAttribute(name)) current.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) current.setAttribute(name, value);
  patchChildren(current, [...next.childNodes]);
}
