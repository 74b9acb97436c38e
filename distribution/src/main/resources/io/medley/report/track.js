// The map of a track, with the ellipses of its uncertainty.

/** So many estimates are drawn again, closer, since the ellipses of a long track are small. */
const LAST = 12;

/** The outline that holds a share of a Gaussian in the plane. */
function ellipse([x, y], [sdX, sdY], correlation, mass) {
  const radius = Math.sqrt(-2 * Math.log(1 - mass));
  return Array.from({ length: 49 }, (_, k) => {
    const [u, v] = [Math.cos, Math.sin].map((turn) => radius * turn((k * Math.PI) / 24));
    return [x + sdX * u, y + sdY * (correlation * u + Math.sqrt(Math.max(0, 1 - correlation ** 2)) * v)];
  });
}

function showTrack(page, chart, { x: clock, band }) {
  const both = (role) => chart.curves.filter((curve) => curve.role === role);
  const [across, up] = both("estimate");
  if (!up) return;
  const layer = (role, style) => {
    const [xs, ys] = both(role).map(({ values }) => values);
    const rows = ys ? chart.times.map((_, i) => i).filter((i) => xs[i] != null && ys[i] != null) : [];
    const notes = rows.map((i) => `${clock.label} ${timeLabel(clock, chart.times[i])}`);
    return { path: true, rows, notes, xs: rows.map((i) => xs[i]), values: rows.map((i) => ys[i]), ...style };
  };
  const estimate = layer("estimate", { label: "Estimate", colour: COLOURS.blue, line: 1.7 });
  const [sds, correlations] = [both("estimate_sd"), curveOf(chart, "correlation")];
  const known = estimate.rows.filter((i) => correlations?.[i] != null && sds.length === 2);
  const shapes = known.map((i) =>
    ellipse([across.values[i], up.values[i]], sds.map(({ values }) => values[i]), correlations[i], band.mass));
  const layers = [
    layer("observed", { label: "Observed", colour: COLOURS.vermilion, marker: "circle", size: 2.4, behind: true }),
    layer("truth", { label: "Truth", colour: COLOURS.black, line: 1.2 }),
    estimate,
    layer("smoothed", { label: "Smoothed", colour: COLOURS.green, line: 1.7 }),
    layer("forecast", { label: "Forecast", colour: COLOURS.purple, line: 1.7 }),
    { ...estimate, label: "Start", line: 0, marker: "square", size: 4, xs: estimate.xs.slice(0, 1), values: estimate.values.slice(0, 1) },
  ].filter(({ xs }) => xs.length);
  const pointsOf = ({ xs, values }) => xs.map((x, i) => [x, values[i]]);
  const rangesOf = (points) => [0, 1].map((axis) => padded(extent(points.map((point) => point[axis])), {}, 0.04));
  const whole = rangesOf([...layers.flatMap(pointsOf), ...shapes.flat()]);
  const [width, height] = whole.map(([low, high]) => high - low);
  // A degree of longitude shrinks towards the poles. Coordinates of very unlike sizes are no lengths.
  const aspect = /^lon/i.test(across.name) ? Math.cos(((whole[1][0] + whole[1][1]) * Math.PI) / 360) : 1;
  const isMap = aspect > 0 && Math.abs(Math.log10(width / height)) < 1.5;
  if (shapes.length) layers.push({ label: `${formatNumber(100 * band.mass, 6)}% ellipse`, colour: COLOURS.blue, shapes });
  const figure = (title, [x, y]) => ({
    title, height: 460, scatter: true, aspect: isMap ? aspect : undefined, layers,
    x: { label: across.name, range: x }, y: { label: up.name, range: y },
  });
  const figures = [
    figure(`Track in ${chart.name}`, whole),
    shapes.length > 2 * LAST && figure("The end of the track", rangesOf(shapes.slice(-LAST).flat())),
  ].filter(Boolean);
  showGrid(section(page, "Track", shapes.length > 0 && "An ellipse is that of a Gaussian with the estimate's covariance."), figures, figures.length);
}
