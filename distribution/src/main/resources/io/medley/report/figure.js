// A figure: title, legend, plot, hover values and zoom. uPlot draws its axes. Its description has:
//   title, height   x, y (see axes.js)   layers (see marks.js)   xs, for the layers that have none of their own
// and may have: sideways (x runs down the page), scatter (its points are read and zoomed in the plane), boxZoom,
// aspect (the length of a unit of x, in units of y), spinup (where it ends), forecast (where it starts), caption,
// short (its title on the page), wide and panel (see layout.js), and background, foreground, margin
// and hover, with which a map paints and reads itself.

/** The pixels that a map's axes and margins take. */
const MAP_AXES = { width: 100, height: 52 };

/** The part of the data in view. Figures that share one zoom together. */
class Zoom {
  figures = new Set();

  set(x, y) {
    Object.assign(this, { x, y });
    // Not at once: uPlot is still handling the event that asked for the zoom.
    queueMicrotask(() => this.figures.forEach((figure) => (figure.node.isConnected ? figure.build() : this.figures.delete(figure))));
  }
}

function legendEntry(layer, toggle) {
  const swatch = element("canvas");
  Object.assign(swatch, { width: 2 * SWATCH.width, height: 2 * SWATCH.height });
  paintSwatch(new Pen(swatch.getContext("2d"), 2), layer, 0, SWATCH.height / 2);
  const entry = switchButton(element("span", "", layer.label), toggle, !layer.hidden, "entry");
  entry.prepend(swatch);
  entry.disabled = !layer.values && !layer.moments && !layer.shapes && layer.level == null;
  return entry;
}

class Figure {
  constructor(parent, description, zoom = new Zoom()) {
    this.zoom = zoom;
    this.title = element("h3");
    this.legend = element("div", "legend");
    this.frame = element("div", "frame");
    this.caption = element("figcaption");
    this.tip = element("div", "tip");
    this.reset = button("tool", () => zoom.set(), "Reset zoom");
    const downloads = ["PNG", "SVG"].map((format) =>
      Object.assign(button("tool download", () => downloadFigure(this, format), format), { title: "Download this figure" }));
    const log = description.y.mayBeLog && !description.panel && switchButton("Log", (on) => this.setLog(on), !!description.y.log);
    const heading = element("div", "heading", this.title, element("div", "downloads", ...downloads), this.reset, log);
    this.node = element("figure", sentences(description.wide && "wide", description.panel && "panel"), heading, this.legend, this.frame, this.caption);
    this.node.figure = this;
    parent.append(this.node);
    zoom.figures.add(this);
    this.show(description);
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(this.frame);
  }

  show(description) {
    const layers = description.layers.map((layer) => ({ xs: description.xs, ...layer }));
    this.description = { ...description, layers };
    this.hidden = new Set(layers.filter((layer) => layer.hidden));
    this.title.textContent = description.short ?? description.title;
    this.frame.role = "img";
    this.frame.ariaLabel = description.title;
    const entries = description.panel ? [] : this.legendLayers();
    this.legend.replaceChildren(...entries.map((layer) => legendEntry(layer, () => this.toggle([layer]))));
    this.build();
  }

  toggle(layers) {
    for (const layer of layers) if (!this.hidden.delete(layer)) this.hidden.add(layer);
    this.build();
  }

  setLog(log) {
    this.description.y = { ...this.description.y, log };
    this.build();
  }

  fit() {
    if (this.frame.clientWidth > 0 && this.plot.width !== this.frame.clientWidth) this.build();
  }

  build() {
    const { height, caption, y } = this.description;
    // The frame keeps its height, so that the page does not jump.
    this.frame.style.height = `${height}px`;
    this.plot?.destroy();
    this.plot = this.newPlot(this.frame, this.frame.clientWidth, 1);
    this.plot.over.append(this.tip);
    this.plot.over.addEventListener("dblclick", () => this.zoom.set());
    this.tip.hidden = true;
    this.reset.hidden = !this.zoom.x;
    const marked = this.shownLayers().flatMap((layer) => (y.log && layer.marker && layer.values) || []);
    const unseen = marked.filter((value) => value != null && value <= 0).length;
    this.caption.textContent = sentences(caption, unseen > 0 && `The axis leaves out ${counted(unseen, "point")} at or below zero.`);
  }

  legendLayers() {
    return this.description.layers.filter((layer) => layer.label && !layer.labelled);
  }

  shownLayers() {
    return this.description.layers.filter((layer) => !this.hidden.has(layer));
  }

  /** The ranges of x and y in a plot of some width. */
  ranges(width) {
    const { x, y, xs, layers, height, aspect } = this.description;
    const across = this.zoom.x ?? x.range ?? padded(extent(xs ?? layers.flatMap((layer) => layer.xs ?? [])), x, 0.05);
    const up = this.zoom.y ?? y.range ?? valueRange(this.shownLayers(), across, y);
    return aspect ? withEqualUnits([across, up], [(width - MAP_AXES.width) / aspect, height - MAP_AXES.height]) : [across, up];
  }

  /** A plot of what is in view, with every length times `scale`. */
  newPlot(parent, width, scale) {
    const { x, y, height, sideways, scatter, aspect, margin, spinup, forecast, panel } = this.description;
    const [xRange, yRange] = this.ranges(width);
    const xs = this.description.hover ? this.description.xs : xRange;
    const options = {
      width: width * scale,
      height: height * scale,
      padding: [(spinup ?? forecast) == null ? 8 : 16, margin ?? (x.dated ? 38 : panel ? 10 : 20), 0, 0].map((length) => length * scale),
      legend: { show: false },
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
      scales: {
        x: { time: !!x.dated, distr: x.log ? 3 : 1, range: () => xRange, ...(sideways && { ori: 1, dir: -1 }) },
        y: { distr: y.log ? 3 : 1, range: () => yRange, ...(sideways && { ori: 0, dir: 1 }) },
      },
      axes: [
        axisOptions(x, "x", sideways, scale, width, xRange),
        { ...axisOptions(y, "y", !sideways, scale, width), ...(aspect && { size: (MAP_AXES.width - 40) * scale }) },
      ],
      // uPlot needs one series to keep the y scale alive.
      series: [{}, { points: { show: false } }],
      cursor: { y: false, points: { show: false }, drag: { x: true, y: !!(scatter || this.description.boxZoom), setScale: false, dist: 5 } },
      hooks: {
        drawAxes: [(plot) => this.paint(plot, scale, (pen, view) => this.paintBehind(pen, view))],
        draw: [(plot) => this.paint(plot, scale, (pen, view) => this.paintInFront(pen, view))],
        setCursor: [(plot) => this.hover(plot)],
        setSelect: [(plot) => this.zoomToSelection(plot)],
      },
    };
    return new uPlot(options, [xs, xs.map(() => null)], parent);
  }

  /** Calls a painter with a pen and a view, whose `at` turns data into the pen's coordinates. */
  paint(plot, scale, painter) {
    const { sideways, y: { log } } = this.description;
    const ratio = scale * devicePixelRatio;
    const { left, top, width, height } = plot.bbox;
    const at = (x, y) => {
      // On a logarithmic axis, a curve that reaches zero leaves by the lower edge.
      const shown = log ? Math.max(y, plot.scales.y.min / 1000) : y;
      const point = [plot.valToPos(x, "x", true) / ratio, plot.valToPos(shown, "y", true) / ratio];
      return sideways ? point.reverse() : point;
    };
    const clip = () => {
      plot.ctx.beginPath();
      plot.ctx.rect(left, top, width, height);
      plot.ctx.clip();
    };
    plot.ctx.save();
    painter(new Pen(plot.ctx, ratio), {
      sideways, at, clip, x: plot.scales.x, y: plot.scales.y, zoomed: !!this.zoom.y,
      left: left / ratio, top: top / ratio, right: (left + width) / ratio, bottom: (top + height) / ratio,
    });
    plot.ctx.restore();
  }

  paintBehind(pen, view) {
    const { background, spinup, forecast } = this.description;
    if (spinup != null) paintPeriod(pen, "spin-up", [-Infinity, spinup], view);
    if (forecast != null) paintPeriod(pen, "forecast", [forecast, Infinity], view);
    view.clip();
    background?.(pen, view);
    for (const layer of this.shownLayers()) paintAreas(pen, layer, view);
  }

  paintInFront(pen, view) {
    const { left, top, right, bottom } = view;
    const layers = this.shownLayers();
    pen.line([[left, top], [left, bottom], [right, bottom]], COLOURS.grey, 1);
    this.description.foreground?.(pen, view);
    view.clip();
    paintLevels(pen, layers.filter((layer) => layer.level != null), view);
    for (const layer of layers) if (isCrowded(layer, view)) paintMarkers(pen, layer, view);
    for (const layer of layers) paintLine(pen, layer, view);
    for (const layer of layers) if (!isCrowded(layer, view)) paintMarkers(pen, layer, view);
  }

  zoomToSelection(plot) {
    const { left, top, width, height } = plot.select;
    if (width < 3 || height < 3) return;
    const { sideways, scatter, boxZoom } = this.description;
    const spans = [[left, left + width], [top, top + height]];
    const [x, y] = (sideways ? spans.reverse() : spans).map((span, i) =>
      extent(span.map((position) => plot.posToVal(position, "xy"[i]))));
    plot.setSelect({ width: 0, height: 0 }, false);
    if (x[1] - x[0] > 1e-11 * Math.abs(x[1])) this.zoom.set(x, scatter || boxZoom ? y : undefined);
  }

  hover(plot) {
    const { left, top } = plot.cursor;
    const text = left >= 0 && hoverText(this.description, this.shownLayers(), plot);
    this.tip.hidden = !text;
    if (!text) return;
    this.tip.replaceChildren(
      element("strong", "", text.heading),
      ...text.lines.map(([label, value]) => element("div", "", element("span", "", label), element("span", "", value))),
    );
    const beside = left > plot.over.clientWidth / 2 ? left - this.tip.offsetWidth - 12 : left + 12;
    const rightmost = plot.over.clientWidth - this.tip.offsetWidth;
    this.tip.style.left = `${Math.max(Math.min(beside, rightmost), -plot.over.offsetLeft)}px`;
    this.tip.style.top = `${Math.max(0, Math.min(top, plot.over.clientHeight - this.tip.offsetHeight))}px`;
  }
}
