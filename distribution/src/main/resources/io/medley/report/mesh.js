// Maps of a mesh: each pixel has the colour of its nearest point, or none in a hole and beyond a coast.

const DEGREE = Math.PI / 180;

/** Longitudes that are in one piece for a region, and as they are for the globe. */
function joinedLongitudes(longitudes) {
  const sorted = Float64Array.from(longitudes, (value) => nearLongitude(value, 0)).sort();
  const gaps = sorted.map((value, i) => (sorted[i + 1] ?? sorted[0] + 360) - value);
  const widest = gaps.indexOf(Math.max(...gaps));
  const middle = nearLongitude(sorted[widest] + gaps[widest] / 2 + 180, 0);
  return gaps[widest] < 30 ? longitudes : longitudes.map((value) => nearLongitude(value, middle));
}

/** The distance on a plane, or the chord on the Earth in degrees. */
function distanceOn(sphere) {
  const chord = (angle) => 2 * Math.sin((angle * DEGREE) / 2) / DEGREE;
  return sphere
    ? (x, y, x2, y2) => Math.sqrt(chord(y - y2) ** 2 + Math.abs(Math.cos(y * DEGREE) * Math.cos(y2 * DEGREE)) * chord(x - x2) ** 2)
    : (x, y, x2, y2) => Math.sqrt((x - x2) ** 2 + (y - y2) ** 2);
}

/** How far each point's colour reaches: most of the way to its eighth neighbour. */
function reachesOf(xs, ys, distance) {
  const order = xs.map((_, i) => i).sort((a, b) => ys[a] - ys[b]);
  const reaches = [];
  order.forEach((own, rank) => {
    const nearest = Array(8).fill(Infinity);
    for (const step of [-1, 1]) {
      for (let k = rank + step; Math.abs(ys[order[k]] - ys[own]) < nearest[7]; k += step) {
        const gap = distance(xs[own], ys[own], xs[order[k]], ys[order[k]]);
        if (gap > 0 && gap < nearest[7]) nearest.fill(gap, 7).sort((a, b) => a - b);
      }
    }
    reaches[own] = 0.8 * (nearest.findLast(Number.isFinite) ?? 1);
  });
  return reaches;
}

/** For each pixel of a view, row by row, the index of the cell that colours it, or -1. */
function nearestCells(cells, sphere, view, columns, rows) {
  const distance = distanceOn(sphere);
  const [width, height] = [(view.x.max - view.x.min) / columns, (view.y.max - view.y.min) / rows];
  const [owners, gaps] = [new Int32Array(columns * rows).fill(-1), new Float64Array(columns * rows).fill(Infinity)];
  const between = (low, high, count) => [Math.max(0, Math.ceil(low - 0.5)), Math.min(count - 1, high - 0.5)];
  cells.forEach(({ centre: [x, y], reach }, i) => {
    const [top, bottom] = between((view.y.max - y - reach) / height, (view.y.max - y + reach) / height, rows);
    const across = sphere ? Math.min(180, reach / Math.cos(Math.min(90, Math.abs(y) + reach) * DEGREE)) : reach;
    for (const turn of sphere ? [x - 360, x, x + 360] : [x]) {
      const [left, right] = between((turn - across - view.x.min) / width, (turn + across - view.x.min) / width, columns);
      for (let row = top; row <= bottom; row++) {
        for (let column = left, pixel = row * columns + left; column <= right; column++, pixel++) {
          const gap = distance(x, y, view.x.min + (column + 0.5) * width, view.y.max - (row + 0.5) * height);
          if (gap <= reach && gap < gaps[pixel]) [owners[pixel], gaps[pixel]] = [i, gap];
        }
      }
    }
  });
  return owners;
}

/** A mesh's cells, the points that its map must hold, and what paints it given each cell's colour. */
function meshOf({ about, x, y }) {
  const sphere = about.sphere === "true";
  const xs = sphere ? joinedLongitudes([...x]) : [...x];
  const reaches = reachesOf(xs, y, distanceOn(sphere));
  const cells = xs.map((own, i) => ({ centre: [own, y[i]], reach: reaches[i] }));
  // The three maps share one zoom, and so their pixels.
  let known = {};
  const paint = (pen, view, colourOf) => {
    const [columns, rows] = [view.right - view.left, view.bottom - view.top].map((length) => Math.max(1, Math.round(length * pen.ratio)));
    const key = [columns, rows, view.x.min, view.x.max, view.y.min, view.y.max].join();
    if (known.key !== key) known = { key, owners: nearestCells(cells, sphere, view, columns, rows) };
    const colourAt = (column, row) => (known.owners[row * columns + column] < 0 ? null : colourOf(known.owners[row * columns + column]));
    paintPixels(pen, columns, rows, colourAt, [view.left, view.top, view.right, view.bottom]);
  };
  return { cells, outline: cells.map(({ centre }) => centre), paint };
}
