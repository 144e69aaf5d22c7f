"use strict";
// Makes a figure one that can be zoomed, explored with the pointer and downloaded.

// Users' names reach the page only through text nodes, never as markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  children.flat().forEach((child) => made.append(child));
  return made;
}

function button(text, title, onclick) {
  return element("button", { type: "button", title, onclick }, text);
}

function download(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

async function asPng(source) {
  const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(source)}` });
  await image.decode();
  const scale = 300 / 96;
  const canvas = element("canvas", { width: image.width * scale, height: image.height * scale });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

// Fades all but the node under the pointer, its links and its neighbours.
function pickOnHover(svg) {
  const pick = (node) => {
    const near = new Set([node]);
    for (const link of svg.querySelectorAll("[data-ends]")) {
      const ends = link.dataset.ends.split(" ");
      if (link.classList.toggle("picked", ends.includes(node))) ends.forEach((end) => near.add(end));
    }
    for (const other of svg.querySelectorAll("[data-node]")) {
      other.classList.toggle("picked", near.has(other.dataset.node));
    }
    svg.classList.toggle("picking", node !== undefined);
  };
  svg.onpointerover = (event) => pick(event.target.closest("[data-node]")?.dataset.node);
  svg.onpointerleave = () => pick(undefined);
}

// Zooms with Ctrl and the wheel, which is also what a pinch sends, and pans by dragging.
// Gives a function that zooms by a factor around the middle.
function zoomable(figure, svg) {
  const view = svg.viewBox.baseVal;
  const whole = { width: view.width, height: view.height };
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  const moveTo = (x, y) => {
    view.x = clamp(x, 0, whole.width - view.width);
    view.y = clamp(y, 0, whole.height - view.height);
  };
  const zoom = (factor, fixed = { x: view.x + view.width / 2, y: view.y + view.height / 2 }) => {
    const share = clamp(view.width / whole.width / factor, 1 / 20, 1);
    const change = (share * whole.width) / view.width;
    view.width = share * whole.width;
    view.height = share * whole.height;
    moveTo(fixed.x - (fixed.x - view.x) * change, fixed.y - (fixed.y - view.y) * change);
    figure.classList.toggle("zoomed", share < 1);
  };
  const pointOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  svg.onwheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(Math.exp(-clamp(event.deltaY, -40, 40) / 150), pointOf(event));
  };
  let grip = null;
  svg.onpointerdown = (event) => (grip = pointOf(event));
  svg.onpointermove = (event) => {
    if (!event.buttons) grip = null;
    if (!grip) return;
    const now = pointOf(event);
    moveTo(view.x + grip.x - now.x, view.y + grip.y - now.y);
  };
  return zoom;
}

// Puts a bar of buttons above the picture in `figure`. Its downloads are called after `name`.
function equip(figure, name, hint) {
  const svg = figure.querySelector("svg");
  const source = new XMLSerializer().serializeToString(svg);
  const buttons = [
    button("SVG", "Download as SVG", () => download(`${name}.svg`, new Blob([source], { type: "image/svg+xml" }))),
    button("PNG", "Download as PNG", async () => download(`${name}.png`, await asPng(source))),
  ];
  if (svg.querySelector("[data-node]")) {
    pickOnHover(svg);
    const zoom = zoomable(figure, svg);
    buttons.unshift(
      button("+", "Zoom in, or hold Ctrl and turn the wheel. Then drag to move.", () => zoom(1.5)),
      button("−", "Zoom out", () => zoom(1 / 1.5)),
      button("Fit", "Show the whole picture", () => zoom(0)),
    );
  }
  figure.prepend(element("div", { className: "bar" }, element("span", { className: "help" }, hint), buttons));
}

