// A sweep's score as a colour for each pair of values of two keys.

const MAX_HEAT_VALUES = 100;

/** The keys that vary among the swept cases, each with its values in order. */
function heatKeys(cases, keys) {
  return keys.map((name) => {
    const values = [...new Set(cases.map((one) => one.text(name)))];
    if (values.every((value) => Number.isFinite(Number(value)))) values.sort((a, b) => a - b);
    return { name, values };
  }).filter(({ values }) => values.length > 1 && values.length <= MAX_HEAT_VALUES);
}

function heatFigure(cases, choice, [across, up], hasOthers) {
  const { score } = choice;
  const cells = up.values.map(() => []);
  for (const one of cases) {
    const [row, column] = [cells[up.values.indexOf(one.text(up.name))], across.values.indexOf(one.text(across.name))];
    if (!row[column] || caseLoss(one, choice) < caseLoss(row[column], choice)) row[column] = one;
  }
  // One diverged case would leave all the others with one colour.
  const scored = cells.flat().filter((one) => one.score(score) != null);
  const sound = scored.filter((one) => one.status === "ok");
  const range = padded(extent((sound.length > 1 ? sound : scored).map((one) => one.score(score))), {}, 0);
  const colour = colourScale(SEQUENTIAL, range);
  const background = (pen, view) => cells.forEach((row, y) => row.forEach((one, x) => {
    const [[left, top], [right, bottom]] = [view.at(x - 0.5, y + 0.5), view.at(x + 0.5, y - 0.5)];
    const shade = one.score(score) == null || one.status !== "ok" ? [217, 214, 207] : colour(one.score(score)).slice(0, 3).map(Math.round);
    pen.box(left, top, right, bottom, `rgb(${shade})`, 1);
    if (one === choice.winner) {
      const frame = [[left + 3, top + 3], [right - 3, top + 3], [right - 3, bottom - 3], [left + 3, bottom - 3]];
      pen.line([...frame, ...frame.slice(0, 2)], COLOURS.vermilion, 3);
    }
    const label = one.status === "ok" ? formatNumber(one.score(score), 3) : one.status;
    const ink = shade[1] > 150 ? COLOURS.black : "#fff";
    if (right - left > textWidth(label) + 6 && bottom - top > 14) pen.text(label, ...view.at(x, y), { align: "center", colour: ink });
    else if (one.status !== "ok") pen.marker("cross", view.at(x, y), 3, ink);
  }));
  const hover = (x, place) => {
    const y = Math.min(Math.max(Math.round(place), 0), up.values.length - 1);
    const one = cells[y][x];
    return [[up.name, up.values[y]], ...(one ? [[`Case ${one.number}, ${one.status}`, formatNumber(one.score(score))]] : [])];
  };
  const axis = ({ name, values }) => ({ label: name, names: values, range: [-0.5, values.length - 0.5] });
  return {
    title: `${scoreTitle(score)} over ${across.name} and ${up.name}`, layers: [], background, hover,
    xs: across.values.map((_, i) => i), x: axis(across), y: { ...axis(up), spacing: 20 },
    height: 70 + Math.min(400, 44 * up.values.length), margin: colourBarWidth(range),
    foreground: (pen, view) => paintColourBar(pen, view, colour, range, scoreTitle(score)),
    caption: sentences(
      hasOthers && "Each cell is the best of the cases that differ in the other keys.",
      cells.flat().includes(choice.winner) && `The frame marks the best ${scoreTitle(choice.defaultScore)}.`,
    ),
  };
}

/** Adds a heat map if two keys vary, and returns what draws it again for another score. */
function showHeatMap(parent, allCases, choice) {
  const cases = allCases.filter((one) => !one.label);
  const keys = heatKeys(cases, choice.keys).sort((a, b) => b.values.length - a.values.length);
  if (keys.length < 2) return () => {};
  const pairs = keys.flatMap((first, i) => keys.slice(i + 1).map((second) => [first, second]));
  let pair = pairs[0];
  const describe = () => heatFigure(cases, choice, pair, keys.length > 2);
  if (pairs.length > 1) {
    parent.append(picker("Heat map over", pairs.map(([a, b]) => `${a.name} and ${b.name}`), 0, (i) => {
      pair = pairs[i];
      figure.show(describe());
    }));
  }
  const figure = new Figure(parent, describe());
  return () => figure.show(describe());
}
