// Building HTML and SVG. A string is always text, never markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value !== undefined && value !== null) element.setAttribute(name, value);
  }
  return put(element, children);
}

/** Replace an element's children. Lists are flattened; null and false are left out. */
export function put(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(label, onclick, attributes = {}) {
  return html("button", { type: "button", onclick, ...attributes }, label);
}

/** Move drawings that were made round the origin to a point. */
export function at([x, y], ...children) {
  return svg("g", { transform: `translate(${x} ${y})` }, children);
}

export function circle(r, className) {
  return svg("circle", { r, class: className });
}

export function square(side, className, rx = 0) {
  return rectangle([-side / 2, -side / 2, side, side], className, rx);
}

export function rectangle([x, y, width, height], className, rx = 0) {
  return svg("rect", { x, y, width, height, rx, class: className });
}

export function path(d, className) {
  return svg("path", { d, class: className });
}

/** The gradient that makes pieces look round. A page needs it once. */
export function lighting() {
  const stop = (offset, colour, opacity) =>
    svg("stop", { offset, "stop-color": colour, "stop-opacity": opacity });
  const stops = [
    stop(0, "#fff", 0.36),
    stop(0.45, "#fff", 0),
    stop(0.5, "#000", 0),
    stop(1, "#000", 0.24),
  ];
  const gradient = svg("radialGradient", { id: "bd-light", cx: 0.36, cy: 0.28, r: 0.8 }, stops);
  return svg("svg", { class: "bd-lighting", "aria-hidden": true }, gradient);
}

/** A piece's body, with a shadow under it and light on it. */
export function solid(shape) {
  const copy = (className) => {
    const layer = shape.cloneNode();
    layer.setAttribute("class", className);
    return layer;
  };
  return ["bd-shadow", "bd-body", "bd-lit"].map(copy);
}

/** Centred lettering. It is scaled, because browsers enlarge or blur type under one unit high. */
export function lettering(text, size, className = "bd-coordinate") {
  const attributes = { class: `bd-lettering ${className}`, transform: `scale(${size / 16})` };
  return svg("text", attributes, String(text));
}

/** A decorative drawing, `side` units across with the origin in its middle. */
export function picture(className, side, ...children) {
  const viewBox = [-side / 2, -side / 2, side, side].join(" ");
  return svg("svg", { class: className, viewBox, "aria-hidden": true }, children);
}

/** A seat's badge: a piece one unit across, and its name. */
export function badge(label, ...piece) {
  return { element: picture("bd-badge", 1, piece), label };
}

export function count(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
