// A figure: title, legend, plot, hover values and zoom. Its description has:
//   title, height   x, y (see axes.js)   xs (ascending)   layers (see marks.js)
// and may have: sideways (x runs down the page), boxZoom, spinup (where it ends), forecast (where it starts), caption,
// and background, foreground, margin and hover, with which map.js paints and reads its own content.

/** The part of the data in view. Figures that share one zoom together. */
class Zoom {
  figures = new Set();

  set(x, y) {
    Object.assign(this, { x, y });
    // Not at once: uPlot is still handling the event that asked for the zoom.
    queueMicrotask(() => this.figures.forEach((figure) => figure.build()));
  }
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
    const heading = element("div", "heading", this.title, this.reset, ...downloads);
    this.node = element("figure", "", heading, this.legend, this.frame, this.caption);
    this.node.figure = this;
    parent.append(this.node);
    zoom.figures.add(this);
    this.show(description);
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(this.frame);
  }

  show(description) {
    this.description = description;
    this.hidden = new Set(description.layers.filter((layer) => layer.hidden));
    this.title.textContent = description.title;
    this.caption.textContent = description.caption ?? "";
    this.frame.role = "img";
    this.frame.ariaLabel = description.title;
    this.legend.replaceChildren(...this.legendLayers().map((layer) => this.legendEntry(layer)));
    this.build();
  }

  fit() {
    if (this.node.isConnected && this.plot.width !== this.frame.clientWidth) this.build();
  }

  build() {
    // The frame keeps its height, so that the page does not jump.
    this.frame.style.height = `${this.description.height}px`;
    this.plot?.destroy();
    this.plot = this.newPlot(this.frame, this.frame.clientWidth, 1);
    this.plot.over.append(this.tip);
    this.plot.over.addEventListener("dblclick", () => this.zoom.set());
    this.tip.hidden = true;
    this.reset.hidden = !this.zoom.x;
  }

  legendLayers() {
    return this.description.layers.filter((layer) => layer.label && !layer.labelled);
  }

  shownLayers() {
    return this.description.layers.filter((layer) => !this.hidden.has(layer));
  }

  legendEntry(layer) {
    const swatch = element("canvas");
    Object.assign(swatch, { width: 2 * SWATCH.width, height: 2 * SWATCH.height });
    paintSwatch(new Pen(swatch.getContext("2d"), 2), layer, 0, SWATCH.height / 2);
    const toggle = () => {
      if (!this.hidden.delete(layer)) this.hidden.add(layer);
      entry.ariaPressed = !this.hidden.has(layer);
      this.build();
    };
    const entry = button("entry", toggle, swatch, element("span", "", layer.label));
    entry.ariaPressed = !layer.hidden;
    entry.disabled = !layer.values && !layer.moments && layer.level == null;
    return entry;
  }

  xRange() {
    const { x, xs } = this.description;
    return this.zoom.x ?? x.range ?? padded(extent(xs), x, 0.05);
  }

  /** A plot of what is in view, with every length times `scale`. */
  newPlot(parent, width, scale) {
    const { x, y, xs, height, sideways, boxZoom, margin, spinup, forecast } = this.description;
    const layers = this.shownLayers();
    const curves = layers.filter((layer) => layer.values);
    const yRange = () => this.zoom.y ?? y.range ?? valueRange(layers, xs, this.xRange(), y);
    const series = (layer) => ({
      label: layer.label,
      stroke: layer.colour,
      width: (layer.line ?? 0) * scale,
      dash: layer.dash?.map((length) => length * scale * devicePixelRatio),
      spanGaps: true,
      ...(layer.steps && { paths: uPlot.paths.stepped({ align: layer.steps }) }),
      pxAlign: 0,
      points: { show: false },
    });
    const options = {
      width: width * scale,
      height: height * scale,
      padding: [(spinup ?? forecast) == null ? 8 : 16, margin ?? (x.dated ? 38 : 20), 0, 0].map((length) => length * scale),
      legend: { show: false },
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
      scales: {
        x: { time: !!x.dated, distr: x.log ? 3 : 1, range: () => this.xRange(), ...(sideways && { ori: 1, dir: -1 }) },
        y: { distr: y.log ? 3 : 1, range: yRange, ...(sideways && { ori: 0, dir: 1 }) },
      },
      axes: [
        axisOptions(x, "x", sideways, scale, width, this.xRange()),
        axisOptions(y, "y", !sideways, scale, width),
      ],
      // uPlot needs one series to keep the y scale alive.
      series: [{}, ...(curves.length ? curves : [{}]).map(series)],
      cursor: { y: false, points: { show: false }, drag: { x: true, y: !!boxZoom, setScale: false, dist: 5 } },
      hooks: {
        drawAxes: [(plot) => this.paint(plot, scale, (pen, view) => this.paintBehind(pen, view))],
        draw: [(plot) => this.paint(plot, scale, (pen, view) => this.paintInFront(pen, view))],
        setCursor: [(plot) => this.hover(plot)],
        setSelect: [(plot) => this.zoomToSelection(plot)],
      },
    };
    const values = curves.length ? curves.map((layer) => layer.values) : [xs.map(() => null)];
    return new uPlot(options, [xs, ...values], parent);
  }

  /** Calls a painter with a pen and a view, whose `at` turns data into the pen's coordinates. */
  paint(plot, scale, painter) {
    const { xs, sideways } = this.description;
    const ratio = scale * devicePixelRatio;
    const { left, top, width, height } = plot.bbox;
    const at = (x, y) => {
      const point = [plot.valToPos(x, "x", true) / ratio, plot.valToPos(y, "y", true) / ratio];
      return sideways ? point.reverse() : point;
    };
    const clip = () => {
      plot.ctx.beginPath();
      plot.ctx.rect(left, top - 6 * ratio * !this.zoom.y, width, height + 12 * ratio * !this.zoom.y);
      plot.ctx.clip();
    };
    plot.ctx.save();
    painter(new Pen(plot.ctx, ratio), {
      xs, sideways, at, clip, x: plot.scales.x, y: plot.scales.y, zoomed: !!this.zoom.y,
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
    for (const layer of this.shownLayers()) if (layer.behind) paintMarkers(pen, layer, view);
  }

  paintInFront(pen, view) {
    const { left, top, right, bottom } = view;
    const layers = this.shownLayers();
    pen.line([[left, top], [left, bottom], [right, bottom]], COLOURS.grey, 1);
    this.description.foreground?.(pen, view);
    view.clip();
    paintLevels(pen, layers.filter((layer) => layer.level != null), view);
    for (const layer of layers) if (!layer.behind) paintMarkers(pen, layer, view);
  }

  zoomToSelection(plot) {
    const { left, top, width, height } = plot.select;
    if (width < 3 || height < 3) return;
    const { sideways, boxZoom } = this.description;
    const spans = [[left, left + width], [top, top + height]];
    const [x, y] = (sideways ? spans.reverse() : spans).map((span, i) =>
      extent(span.map((position) => plot.posToVal(position, "xy"[i]))));
    plot.setSelect({ width: 0, height: 0 }, false);
    if (x[1] - x[0] > 1e-11 * Math.abs(x[1])) this.zoom.set(x, boxZoom ? y : undefined);
  }

  hover(plot) {
    const { idx: row, left, top } = plot.cursor;
    this.tip.hidden = row == null || left < 0;
    if (this.tip.hidden) return;
    const { x, xs, hover } = this.description;
    const place = x.dated ? formatDate(xs[row], x.calendar) : tickLabel(x, xs[row]);
    const lines = hover?.(row, plot.posToVal(top, "y")) ?? this.valuesAt(row);
    this.tip.replaceChildren(
      element("strong", "", x.names ? place : `${x.label} ${place}`),
      ...lines.map(([label, value]) => element("div", "", element("span", "", label), element("span", "", value))),
    );
    const beside = left > plot.over.clientWidth / 2 ? left - this.tip.offsetWidth - 12 : left + 12;
    const rightmost = plot.over.clientWidth - this.tip.offsetWidth;
    this.tip.style.left = `${Math.max(Math.min(beside, rightmost), -plot.over.offsetLeft)}px`;
    this.tip.style.top = `${Math.max(0, Math.min(top, plot.over.clientHeight - this.tip.offsetHeight))}px`;
  }

  /** Several rows may share one x, as when a file has two observations at one time. */
  valuesAt(row) {
    const { xs, y } = this.description;
    const lines = [];
    for (const layer of this.shownLayers()) {
      if (layer.labelled) lines.push([layer.label, formatNumber(layer.level)]);
      for (let i = xs.indexOf(xs[row]); xs[i] === xs[row] && lines.length < 20; i++) {
        const value = layer.values?.[i];
        if (value == null) continue;
        const [low, high] = [layer.band?.low[i], layer.band?.high[i]];
        const digits = justifiedDigits(value, high - low);
        const text = low != null && high > low
          ? `${formatNumber(value, digits)} (${formatNumber(low, digits)} to ${formatNumber(high, digits)})`
          : layer.errors?.[i] > 0 ? formatUncertain(value, layer.errors[i]) : formatNumber(value, 7);
        lines.push([layer.label ?? y.label, layer.flagged?.[i] ? `${text} (diverged)` : text]);
      }
    }
    return lines;
  }
}
