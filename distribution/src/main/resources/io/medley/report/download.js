// Saves a figure with its title and legend, as SVG or as a PNG at print resolution whatever the screen.

const PRINT = { width: 760, scale: 3, margin: 12, row: 20 };

/** Places legend entries in rows no wider than `width`. */
function flowLegend(layers, width) {
  let [left, row] = [0, 0];
  return layers.map((layer) => {
    const text = shortened(layer.label, 80);
    const length = SWATCH.width + 6 + textWidth(text, 13);
    if (left > 0 && left + length > width) [left, row] = [0, row + 1];
    const entry = { layer, text, left, row };
    left += length + 16;
    return entry;
  });
}

/** Paints a figure on two canvases. `watch` gets each context before anything is drawn on it. */
async function paintForPrint(figure, scale, watch = () => {}) {
  const { title, height } = figure.description;
  const { width, margin, row } = PRINT;
  const legend = flowLegend(figure.legendLayers().filter((layer) => !figure.hidden.has(layer)), width);
  const plotTop = margin + row * (1.3 + (legend.length ? legend.at(-1).row + 1 : 0));
  const ratio = scale * devicePixelRatio;

  const image = element("canvas");
  Object.assign(image, { width: (width + 2 * margin) * ratio, height: (plotTop + height + margin) * ratio });
  const pen = new Pen(image.getContext("2d"), ratio);
  watch(pen.context);
  pen.box(0, 0, image.width / ratio, image.height / ratio, "#fff");
  pen.text(shortened(title, Math.floor(width / 8)), margin, margin + row / 2, { size: 15, weight: 600 });
  for (const entry of legend) {
    const middle = margin + row * (entry.row + 1.7);
    paintSwatch(pen, entry.layer, margin + entry.left, middle);
    pen.text(entry.text, margin + entry.left + SWATCH.width + 6, middle, { size: 13 });
  }

  const plot = figure.newPlot(element("div"), width, scale);
  watch(plot.ctx);
  // uPlot draws in a microtask.
  await new Promise((resume) => setTimeout(resume));
  plot.destroy();
  return { image, plot: plot.ctx.canvas, corner: [margin, plotTop].map((length) => Math.round(length * ratio)), ratio };
}

async function figureAsPng(figure) {
  const { image, plot, corner } = await paintForPrint(figure, Math.ceil(PRINT.scale / devicePixelRatio));
  image.getContext("2d").drawImage(plot, ...corner);
  return new Promise((done) => image.toBlob(done));
}

async function figureAsSvg(figure) {
  const groups = [];
  const { image: { width, height }, corner, ratio } = await paintForPrint(figure, 1, (context) => groups.push(recordAsSvg(context)));
  groups[1].setAttribute("transform", `translate(${corner})`);
  const svg = svgNode("svg", { width: width / ratio, height: height / ratio, viewBox: `0 0 ${width} ${height}` }, ...groups);
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

async function downloadFigure(figure, format) {
  const name = figure.description.title.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "figure";
  const link = element("a");
  link.download = `${name.slice(0, 80)}.${format.toLowerCase()}`;
  link.href = URL.createObjectURL(await (format === "SVG" ? figureAsSvg : figureAsPng)(figure));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
