// Ranges, ticks and labels of axes. An axis has a label and may have:
//   log, dated   its kind        range   fixed ends        zero   it starts at zero
//   ticks        preferred places for ticks                names  a label for each whole number
//   whole        its ticks are whole numbers               mayBeLog   the reader can make it logarithmic

function extent(values) {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    if (value == null) continue;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return [min, max];
}

function padded([min, max], axis, share) {
  if (min > max) return axis.log ? [1, 10] : [0, 1];
  if (axis.log) {
    const factor = max > min ? (max / min) ** share : 2;
    return [Math.max(min / factor, 1e-300), Math.min(max * factor, 1e300)];
  }
  if (axis.zero && min >= 0) return [0, max * (1 + share) || 1];
  // A range that only rounding errors fill has no ticks.
  const flat = max - min <= 1e-11 * Math.abs(max);
  const margin = flat ? Math.abs(max) * 0.05 || 1 : (max - min) * share;
  return [min - margin, max + margin];
}

/** The range that holds all that the layers draw between two values of x. */
function valueRange(layers, [from, to], axis) {
  const inView = (x) => x >= from && x <= to;
  const [values, marked] = [[], []];
  for (const layer of layers) {
    values.push(layer.level);
    const rows = rowsInView(layer, { x: { min: from, max: to } });
    // Between two rows, the view still has to hold the line that joins them.
    const sparse = layer.line && rows.filter((i) => inView(layer.xs[i])).length < 2;
    for (const i of rows.filter((row) => !layer.offScale?.[row] && (sparse || inView(layer.xs[row])))) {
      const reach = layer.errors?.[i] ?? 0;
      values.push(layer.values[i] - reach, layer.values[i] + reach, layer.band?.low[i], layer.band?.high[i]);
      if (layer.marker && layer.values[i] > 0) marked.push(layer.values[i]);
    }
  }
  if (!axis.log) return padded(extent(values), axis, 0.06);
  // A curve that starts from zero or decays to it has no end of decades.
  const [least, most] = extent(values.filter((value) => value > 0));
  return padded([Math.max(least, marked.length ? extent(marked)[0] / 10 : most / 1e6), most], axis, 0.06);
}

/** Widens one of two ranges until a unit is as long on either side of a plot. */
function withEqualUnits(ranges, lengths) {
  const unit = Math.max(...ranges.map(([low, high], axis) => (high - low) / lengths[axis]));
  return ranges.map(([low, high], axis) => [-1, 1].map((side) => (low + high + side * unit * lengths[axis]) / 2));
}

/** About `count` round numbers from min to max. */
function linearTicks(min, max, count) {
  const rough = (max - min) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= 0.75 * rough);
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, i) => (first + i) * step);
}

function logTicks(min, max) {
  const decades = Math.log10(max / min);
  if (decades < 0.7) return linearTicks(min, max, 5);
  const factors = decades < 1.6 ? [1, 2, 3, 5, 7] : decades < 3.2 ? [1, 2, 5] : [1];
  const ticks = [];
  for (let power = Math.floor(Math.log10(min)); power <= Math.log10(max); power++) {
    ticks.push(...factors.map((factor) => factor * 10 ** power));
  }
  return ticks.filter((tick) => tick >= min && tick <= max);
}

const YEAR = 365.2425 * 86400;

/** New Year's days of round years; uPlot would count them from the first year in view. */
function yearTicks(min, max, step) {
  const years = linearTicks(1970 + min / YEAR, 1970 + max / YEAR, (max - min) / step);
  return years.map((year) => new Date(0).setUTCFullYear(year) / 1000);
}

/** Ticks in a model's calendar, of which uPlot knows nothing. */
function calendarTicks(min, max, step, calendar) {
  const multiples = (from, to, size) =>
    Array.from({ length: Math.floor(to / size) - Math.ceil(from / size) + 1 }, (_, i) => (Math.ceil(from / size) + i) * size);
  if (step < 28 * 86400) return multiples(min, max, step);
  const months = step < 360 * 86400 ? Math.round(step / (30 * 86400)) : 12 * Math.round(step / YEAR);
  return multiples(monthOf(min, calendar), monthOf(max, calendar), months)
    .map((month) => monthStart(month, calendar))
    .filter((tick) => tick >= min);
}

/** Dates in ISO order, with no more detail than the ticks' spacing needs. */
function dateLabels(ticks, step, calendar) {
  const day = 86400;
  const texts = ticks.map((tick) => isoTime(tick, calendar));
  if (step >= day) return texts.map((text) => text.slice(0, step >= 360 * day ? 4 : step >= 28 * day ? 7 : 10));
  return texts.map((text, i) => {
    const clock = text.slice(11, step >= 60 ? 16 : step >= 1 ? 19 : 23);
    return i > 0 && texts[i - 1].startsWith(text.slice(0, 10)) ? clock : `${clock}\n${text.slice(0, 10)}`;
  });
}

function tickLabel(axis, tick) {
  return axis.names ? (axis.names[tick] ?? "") : formatNumber(tick, Math.abs(tick) >= 1e7 && axis.log ? 3 : 12);
}

/** Evenly spaced numbers get the same number of decimals. */
function tickLabels(axis, ticks) {
  const labels = ticks.map((tick) => tickLabel(axis, tick));
  if (axis.names || axis.ticks || axis.log || labels.some((label) => label.includes("e"))) return labels;
  const decimals = Math.max(...labels.map((label) => label.split(".")[1]?.length ?? 0));
  return ticks.map((tick) => tick.toFixed(decimals).replace("-", "−"));
}

/** Ticks without those whose labels would collide. `position` and `room` are in pixels. */
function chooseTicks(axis, min, max, position, room) {
  const length = Math.abs(position(max) - position(min));
  let ticks = (axis.names?.map((_, i) => i) ?? axis.ticks ?? []).filter((tick) => tick >= min && tick <= max);
  if (!axis.names && ticks.length < 2) {
    const widest = Math.max(...linearTicks(min, max, 10).map(room));
    ticks = axis.log ? logTicks(min, max) : linearTicks(min, max, Math.max(3, length / (1.4 * widest + room(0))));
  }
  const kept = [];
  for (const tick of axis.whole ? ticks.filter(Number.isInteger) : ticks) {
    const last = kept.at(-1);
    if (last == null || Math.abs(position(tick) - position(last)) >= (room(tick) + room(last)) / 2) kept.push(tick);
  }
  return kept;
}

/** uPlot's options for an axis, with every length times `scale`. */
function axisOptions(axis, key, upright, scale, width, [from, to] = []) {
  const longest = Math.max(16, Math.floor(width / 18));
  const options = {
    scale: key,
    side: upright ? 3 : 2,
    label: axis.label ? shortened(axis.label, 48) : undefined,
    stroke: COLOURS.black,
    font: `${12 * scale}px ${FONT}`,
    labelFont: `${13 * scale}px ${FONT}`,
    labelSize: 20 * scale,
    gap: 3 * scale,
    space: (axis.dated ? 88 : 1) * scale,
    grid: { stroke: "#eceef1", width: scale },
    ticks: { stroke: COLOURS.grey, width: scale, size: 4 * scale },
    filter: (plot, ticks) => ticks,
    values: (plot, ticks, index, space, step) =>
      axis.dated ? dateLabels(ticks, step, axis.calendar) : tickLabels(axis, ticks).map((label) => shortened(label, longest)),
    size: (plot, labels) => {
      if (upright) return scale * Math.max(40, ...(labels ?? []).map((label) => textWidth(label) + 12));
      return scale * (labels?.some((label) => label.includes("\n")) ? 42 : 24);
    },
  };
  if (!axis.dated) {
    const room = (tick) => scale * (upright ? (axis.spacing ?? 16) : Math.max(24, textWidth(tickLabel(axis, tick)) + 8));
    options.splits = (plot, index, min, max) => chooseTicks(axis, min, max, (tick) => plot.valToPos(tick, key), room);
    // uPlot drops an axis unless it finds a step, and its own steps do not reach every size of number.
    options.incrs = (plot, index, min, max) => [Math.max(5, max - min)];
  } else if (axis.calendar) {
    options.splits = (plot, index, min, max, step) => calendarTicks(min, max, step, axis.calendar);
  } else if (to - from > 20 * YEAR) {
    options.splits = (plot, index, min, max, step) => yearTicks(min, max, Math.max(step, YEAR));
  }
  return options;
}
