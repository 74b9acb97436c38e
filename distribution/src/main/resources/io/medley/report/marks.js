// Paints layers on a canvas, for figures and their legends alike. A layer has a label, a colour and:
//   xs       its places, which rise unless it is a `path`     notes  a text for each, for the pointer
//   values   a number or null for each x        line, dash  width and pattern of its line
//   band     its low and high edges for each x  errors      half-lengths of error bars
//   marker   a shape; size is its radius        flagged     true where the marker is a cross
//   bars     drawn as a histogram               level       a labelled line at one value
//   behind   crowded markers go under the lines    moments     values of x to mark with upright lines
//   whiskers its band is a line at each x       shapes      outlines to fill, each a list of points
//   hidden   it is not drawn until its legend entry is clicked
//   steps    1 if a value holds until the next, -1 if it holds since the last

/** Okabe and Ito's palette, which readers with any common colour blindness can tell apart. */
const COLOURS = {
  blue: "#0072b2", vermilion: "#d55e00", green: "#009e73", purple: "#cc79a7",
  orange: "#e69f00", sky: "#56b4e9", black: "#1b1f24", grey: "#7a828c",
};
const FONT = 'system-ui, "Segoe UI", Helvetica, "Liberation Sans", Arial, sans-serif';
const DOTTED = [1.5, 3.5];
const DASHED = [6, 4];

/** Corners of each marker on a circle: how many, the first one's angle, and the radius. */
const POLYGONS = {
  square: [4, 45, 1.25], triangle: [3, -90, 1.4], diamond: [4, 0, 1.35], nabla: [3, 90, 1.4],
};
const MARKERS = ["circle", ...Object.keys(POLYGONS)];

/** Draws in CSS pixels on a context with `ratio` device pixels to each. */
class Pen {
  constructor(context, ratio) {
    this.context = context;
    this.ratio = ratio;
  }

  line(points, colour, width, dash = []) {
    const { context, ratio } = this;
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x * ratio, y * ratio);
    Object.assign(context, { strokeStyle: colour, lineWidth: width * ratio, lineJoin: "round", lineCap: "butt" });
    context.setLineDash(dash.map((length) => length * ratio));
    context.stroke();
  }

  area(points, colour, opacity = 1) {
    const { context, ratio } = this;
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x * ratio, y * ratio);
    Object.assign(context, { fillStyle: colour, globalAlpha: opacity });
    context.fill();
    context.globalAlpha = 1;
  }

  box(left, top, right, bottom, colour, opacity) {
    this.area([[left, top], [right, top], [right, bottom], [left, bottom]], colour, opacity);
  }

  marker(shape, [x, y], size, colour, opacity) {
    if (shape === "cross") {
      this.line([[x - size, y - size], [x + size, y + size]], colour, 2);
      this.line([[x - size, y + size], [x + size, y - size]], colour, 2);
      return;
    }
    const [corners, start, radius] = POLYGONS[shape] ?? [16, 0, 1];
    const corner = (_, i) => {
      const angle = ((start + (360 * i) / corners) * Math.PI) / 180;
      return [x + size * radius * Math.cos(angle), y + size * radius * Math.sin(angle)];
    };
    if (shape === "ring") this.line(Array.from({ length: corners + 2 }, corner), colour, 1.8);
    else this.area(Array.from({ length: corners }, corner), colour, opacity);
  }

  /** A halo keeps the text legible where it crosses a curve. */
  text(text, x, y, { colour = COLOURS.black, size = 12, weight = 400, align = "left", angle = 0, halo } = {}) {
    const { context, ratio } = this;
    context.save();
    context.translate(x * ratio, y * ratio);
    context.rotate(angle);
    context.setLineDash([]);
    Object.assign(context, {
      font: `${weight} ${size * ratio}px ${FONT}`, textAlign: align, textBaseline: "middle",
      fillStyle: colour, strokeStyle: "#fff", lineWidth: 3 * ratio, lineJoin: "round",
    });
    if (halo) context.strokeText(text, 0, 0);
    context.fillText(text, 0, 0);
    context.restore();
  }
}

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, size = 12, weight = 400) {
  ruler.font = `${weight} ${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

const BAND_OPACITY = 0.22;
const MAX_SHAPES = 30;
const SWATCH = { width: 28, height: 14 };

function paintSwatch(pen, layer, left, middle) {
  const right = left + SWATCH.width;
  if (layer.whiskers) pen.line([[left + 4, middle], [right - 4, middle]], layer.colour, 1.5);
  else if (layer.band || layer.shapes) pen.box(left, middle - 6, right, middle + 6, layer.colour, BAND_OPACITY);
  if (layer.moments) pen.line([[(left + right) / 2, middle - 6], [(left + right) / 2, middle + 6]], layer.colour, 1.5);
  if (layer.bars) pen.box(left + 6, middle - 6, right - 6, middle + 6, layer.colour, 0.75);
  if (layer.line) pen.line([[left, middle], [right, middle]], layer.colour, Math.max(layer.line, 1.5), layer.dash);
  if (layer.marker) pen.marker(layer.marker, [(left + right) / 2, middle], Math.min(Math.max(layer.size, 2.5), 6), layer.colour);
}

/** The rows of a layer that have a value and are in view, with one more on either side. */
function rowsInView(layer, view) {
  const rows = [];
  for (let i = 0; i < (layer.values?.length ?? 0); i++) {
    if (layer.values[i] == null) continue;
    if (!layer.path && layer.xs[i] < view.x.min) rows.length = 0;
    rows.push(i);
    if (!layer.path && layer.xs[i] > view.x.max) break;
  }
  return rows;
}

/** Some evenly spaced shapes, with the last. A zoom shows more of them. */
function shapesInView({ shapes = [] }, view) {
  const inView = shapes.filter((shape) => shape.some(([x, y]) => x > view.x.min && x < view.x.max && y > view.y.min && y < view.y.max));
  return inView.filter((_, k) => (inView.length - 1 - k) % Math.ceil(inView.length / MAX_SHAPES) === 0);
}

function paintAreas(pen, layer, view) {
  const [{ xs }, { at }] = [layer, view];
  const rows = rowsInView(layer, view);
  for (const shape of shapesInView(layer, view)) {
    const outline = shape.map((point) => at(...point));
    pen.area(outline, layer.colour, BAND_OPACITY / 2);
    pen.line(outline, layer.colour, 0.6);
  }
  if (layer.whiskers) {
    // An open end of an interval runs to the edge.
    const ends = (i) => [at(xs[i], layer.band.low[i] ?? view.y.min), at(xs[i], layer.band.high[i] ?? view.y.max)];
    const crowded = rows.length > 100;
    for (const i of rows) pen.line(ends(i), crowded ? COLOURS.sky : layer.colour, crowded ? 0.5 : 1.4);
  } else if (layer.band) {
    const edge = (values) => rows.map((i) => at(xs[i], values[i] ?? layer.values[i]));
    const outline = [...edge(layer.band.high), ...edge(layer.band.low).reverse()];
    // The band of a single row has no width of its own.
    if (rows.length === 1) pen.box(outline[0][0] - 4, outline[0][1], outline[1][0] + 4, outline[1][1], layer.colour, BAND_OPACITY);
    else pen.area(outline, layer.colour, BAND_OPACITY);
  }
  if (layer.moments) paintMoments(pen, layer, view);
  for (const i of layer.bars ? rows : []) {
    const half = 0.45 * layer.bars;
    pen.box(...at(xs[i] - half, layer.values[i]), ...at(xs[i] + half, 0), layer.colour, 0.75);
  }
}

/** Many lines would hide the curves, so then they shrink to ticks on the axis. */
function paintMoments(pen, { moments, colour }, view) {
  const places = moments.filter((x) => x >= view.x.min && x <= view.x.max).map((x) => view.at(x, view.y.min)[0]);
  const top = places.length > (view.right - view.left) / 60 ? view.bottom - 7 : view.top;
  for (const x of places) pen.line([[x, top], [x, view.bottom]], colour, 1);
}

/** A flagged point is joined to no other, so that a line never leads to it. */
function paintLine(pen, layer, view) {
  const { xs, values, steps, flagged, colour, line, dash } = layer;
  const pieces = [[]];
  (line ? rowsInView(layer, view) : []).forEach((i, k, rows) => {
    const before = rows[k - 1];
    if (flagged?.[i]) return pieces.push([]);
    if (steps && k > 0) pieces.at(-1).push(steps > 0 ? view.at(xs[i], values[before]) : view.at(xs[before], values[i]));
    return pieces.at(-1).push(view.at(xs[i], values[i]));
  });
  for (const piece of pieces) if (piece.length > 1) pen.line(piece, colour, line, dash);
}

/** Crowded points shrink, fade and go behind, so that the curves stay in sight. */
function isCrowded(layer, view) {
  return layer.behind && rowsInView(layer, view).length > Math.max(150, (view.right - view.left) / 3);
}

function paintMarkers(pen, layer, view) {
  const [{ xs, values, errors }, { at }] = [layer, view];
  const rows = rowsInView(layer, view);
  const crowded = isCrowded(layer, view);
  for (const i of rows) {
    const value = values[i];
    if (layer.flagged?.[i]) {
      const [x, y] = at(xs[i], value);
      const inside = (place, from, to) => (view.zoomed ? place : Math.min(Math.max(place, from + 6), to - 6));
      pen.marker("cross", [inside(x, view.left, view.right), inside(y, view.top, view.bottom)], 5, layer.colour);
      continue;
    }
    if (errors?.[i] > 0) paintErrorBar(pen, layer, view, [value - errors[i], value + errors[i]].map((end) => at(xs[i], end)));
    if (layer.marker || (layer.line && rows.length === 1)) {
      pen.marker(layer.marker, at(xs[i], value), crowded ? (rows.length > 1000 ? 1.3 : 1.8) : (layer.size ?? 3), layer.colour, crowded ? 0.6 : 0.95);
    }
  }
}

function paintErrorBar(pen, layer, view, ends) {
  const [dx, dy] = view.sideways ? [0, 3] : [3, 0];
  pen.line(ends, layer.colour, 1.2);
  for (const [x, y] of ends) pen.line([[x - dx, y - dy], [x + dx, y + dy]], layer.colour, 1.2);
}

/** Lines across the whole figure. Labels that would overlap stand side by side. */
function paintLevels(pen, levels, view) {
  const labels = [];
  for (const layer of levels) {
    const ends = [view.at(view.x.min, layer.level), view.at(view.x.max, layer.level)];
    pen.line(ends, layer.colour, layer.line, layer.dash);
    if (!layer.labelled) continue;
    const text = shortened(layer.label, 40);
    const style = { colour: layer.colour, halo: true, align: "right" };
    if (view.sideways) {
      pen.text(text, ends[0][0] + 9, view.top + 4, { ...style, angle: -Math.PI / 2 });
      continue;
    }
    const y = ends[0][1] + (ends[0][1] - 16 < view.top ? 9 : -8);
    const x = Math.max(view.left + 6, ...labels.filter((other) => Math.abs(other.y - y) < 13).map((other) => other.end));
    pen.text(text, x, y, { ...style, align: "left" });
    labels.push({ y, end: x + textWidth(text) + 12 });
  }
}

/** Shades a stretch of time, and names it above the figure. */
function paintPeriod(pen, name, [from, to], view) {
  const [left, right] = [Math.max(from, view.x.min), Math.min(to, view.x.max)].map((x) => view.at(x, view.y.max)[0]);
  if (right <= left) return;
  pen.box(left, view.top, right, view.bottom, COLOURS.grey, 0.13);
  pen.text(name, Math.min(left, view.right - textWidth(name, 11)), view.top - 7, { colour: "#57606a", size: 11 });
}
