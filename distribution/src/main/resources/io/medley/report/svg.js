// Turns what is drawn on a canvas into SVG, so that a figure needs only one way of painting.

function svgNode(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) if (value != null) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const PATH_STEPS = {
  moveTo: (path, x, y) => `M${x} ${y}`,
  lineTo: (path, x, y) => `${path ? "L" : "M"}${x} ${y}`,
  rect: (path, x, y, width, height) => `M${x} ${y}h${width}v${height}h${-width}z`,
  closePath: (path) => (path ? "z" : ""),
};

/** Has a listener hear of each call of a method, before the call itself. */
function overhear(target, method, listener) {
  const own = target[method];
  target[method] = (...values) => {
    listener(...values);
    return own.apply(target, values);
  };
}

/** Keeps the outline that a context is given, as `outline`. */
function traceOutline(target) {
  target.outline = "";
  for (const [method, step] of Object.entries(PATH_STEPS)) {
    overhear(target, method, (...values) => {
      if (values.every(Number.isFinite)) target.outline += step(target.outline, ...values.map((value) => +value.toFixed(2)));
    });
  }
}

/** Returns a group that receives all that is drawn on a context from now on. */
function recordAsSvg(context) {
  const root = svgNode("g", {});
  const saved = [];
  let [group, clips] = [root, 0];
  const placed = () => (context.getTransform().isIdentity ? {} : { transform: context.getTransform().toString() });
  const outline = () => ({ d: context.outline, ...placed() });
  const filled = () => ({ fill: context.fillStyle, opacity: context.globalAlpha < 1 ? context.globalAlpha : null });
  const stroked = () => ({
    fill: "none", stroke: context.strokeStyle, "stroke-width": context.lineWidth, "stroke-linejoin": context.lineJoin,
    "stroke-dasharray": context.getLineDash().join(" ") || null,
  });
  const text = (paint) => (words, x, y) => group.append(svgNode("text", {
    x, y, ...placed(), ...paint(), style: `font: ${context.font}`,
    "text-anchor": { center: "middle", right: "end" }[context.textAlign],
    dy: { top: "0.8em", middle: "0.35em", bottom: "-0.2em" }[context.textBaseline],
  }, String(words).replace(/\p{Cc}/gu, " ")));

  traceOutline(context);
  const listeners = {
    beginPath: () => { context.outline = ""; },
    clearRect: () => root.replaceChildren(),
    save: () => saved.push(group),
    restore: () => { group = saved.pop() ?? root; },
    clip: () => {
      const id = `clip${clips++}`;
      const inner = svgNode("g", { "clip-path": `url(#${id})` });
      group.append(svgNode("clipPath", { id }, svgNode("path", outline())), inner);
      group = inner;
    },
    fill: () => group.append(svgNode("path", { ...outline(), ...filled() })),
    stroke: () => group.append(svgNode("path", { ...outline(), ...stroked() })),
    fillText: text(filled),
    strokeText: text(stroked),
    drawImage: (image, x, y, width, height) => group.append(svgNode("image", {
      x, y, width, height, href: image.toDataURL(), preserveAspectRatio: "none", style: "image-rendering: pixelated",
    })),
  };
  for (const [method, listener] of Object.entries(listeners)) overhear(context, method, listener);
  return root;
}
