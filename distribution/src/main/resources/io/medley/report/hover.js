// What a figure says of the place under the pointer: a heading, and lines of a label and a value.

const SNAP_PIXELS = 6;

/** Of all rows of some layers, the one that is nearest by a measure. */
function nearestRow(layers, distance) {
  let nearest = { distance: Infinity };
  for (const layer of layers) {
    layer.values?.forEach((value, row) => {
      const own = value == null ? Infinity : distance(layer.xs[row], value);
      if (own < nearest.distance) nearest = { layer, row, distance: own };
    });
  }
  return nearest;
}

function valueText(layer, row) {
  const [value, low, high] = [layer.values[row], layer.band?.low[row], layer.band?.high[row]];
  const digits = justifiedDigits(value, high - low);
  const text = low != null && high > low
    ? `${formatNumber(value, digits)} (${formatNumber(low, digits)} to ${formatNumber(high, digits)})`
    : layer.errors?.[row] > 0 ? formatUncertain(value, layer.errors[row]) : formatNumber(value, 7);
  return layer.flagged?.[row] ? `${text} (diverged)` : text;
}

function placeText(axis, x) {
  return axis.names ? tickLabel(axis, x) : `${axis.label} ${timeLabel(axis, x)}`;
}

function pointText({ x, y }, layers, plot) {
  const { left, top } = plot.cursor;
  const { layer, row, distance } = nearestRow(layers, (a, b) => Math.hypot(plot.valToPos(a, "x") - left, plot.valToPos(b, "y") - top));
  return distance < 3 * SNAP_PIXELS && {
    heading: sentences(layer.label, layer.notes?.[row]),
    lines: [[x.label, timeLabel(x, layer.xs[row])], [y.label, formatNumber(layer.values[row], 7)]],
  };
}

/** The values at one x. The pointer snaps to a marker, which would be hard to hit among a curve's many rows. */
function columnText({ x, y, sideways }, layers, plot) {
  const distance = (own) => Math.abs(plot.valToPos(own, "x") - plot.cursor[sideways ? "top" : "left"]);
  const marker = nearestRow(layers.filter((layer) => layer.marker), distance);
  const { layer: nearest, row } = marker.distance < SNAP_PIXELS ? marker : nearestRow(layers, distance);
  if (!nearest) return null;
  const place = nearest.xs[row];
  const lines = layers.flatMap((layer) => (layer.labelled ? [[layer.label, formatNumber(layer.level)]] : (layer.values ?? [])
    .flatMap((value, i) => (value != null && layer.xs[i] === place ? [[layer.label ?? y.label, valueText(layer, i)]] : []))));
  // A curve has a row on either side of each reading, and in a fit they are alike.
  const distinct = [...groupBy(lines, String).values()].map(([line]) => line);
  return { heading: nearest.notes?.[row] ?? placeText(x, place), lines: distinct.slice(0, 20) };
}

function hoverText(description, layers, plot) {
  const { x, xs, hover, scatter } = description;
  const { idx: row, top } = plot.cursor;
  if (hover) return { heading: placeText(x, xs[row]), lines: hover(row, plot.posToVal(top, "y")) };
  return (scatter ? pointText : columnText)(description, layers, plot);
}
