// The sortable table of a sweep's cases or a run's groups.

function readRows({ rowCount, textColumns, numberColumns }) {
  const texts = new Map(textColumns.map((column) => [column.name, column]));
  const numbers = new Map(numberColumns.map((column) => [column.name, column]));
  return Array.from({ length: rowCount }, (_, row) => {
    const text = (name) => texts.get(name)?.distinct[texts.get(name).codes[row]] ?? "";
    const score = (name) => numbers.get(name)?.values[row];
    return {
      text, score, error: (name) => numbers.get(name)?.errors[row], number: score("number"),
      label: text("label"), status: text("status"), cause: text("cause"), limit: text("limit") === "true",
    };
  });
}

function statusColumn() {
  return { title: "Status", value: (one) => one.status, cell: (one) => badge(one.status) };
}

function scoreColumn(name) {
  return {
    title: scoreTitle(name), numeric: true,
    value: (one) => one.score(name),
    cell: (one) => formatUncertain(one.score(name), one.error(name)),
  };
}

function parameterRemarks({ parameters, parameterCount }) {
  return [
    parameters.length > 0 && "A parameter is given as its posterior mean, or its best value, ± standard deviation.",
    parameters.length < parameterCount && `Only the first ${parameters.length} parameters are listed.`,
  ];
}

/** A cause gets a row of its own, because a last column would be out of sight. */
function causeRow(cause, columns) {
  const cell = Object.assign(element("td", "", element("div", "", cause)), { colSpan: columns });
  return element("tr", "cause", cell);
}

function sortableTable(cases, rowsAtFirst, columns) {
  const holder = element("div", "cases");
  let [sortedBy, direction, shown] = [columns[0], 1, rowsAtFirst];

  // Empty cells come last in either direction.
  const compare = (first, second) => {
    const [a, b] = [sortedBy.value(first), sortedBy.value(second)];
    if (a == null || b == null) return (a == null) - (b == null);
    return direction * (sortedBy.numeric ? a - b : a.localeCompare(b, "en", { numeric: true }));
  };
  const heading = (column, index) => {
    const sort = () => {
      [sortedBy, direction] = [column, column === sortedBy ? -direction : 1];
      render();
      holder.querySelectorAll("th button")[index].focus({ preventScroll: true });
    };
    return button("sort", sort, column.title, column === sortedBy && (direction > 0 ? " ↑" : " ↓"));
  };
  const showMore = () => {
    shown *= 4;
    render();
  };
  // From the right, columns give way until the table fits the page, unless the reader asks for all.
  let [whole, fittedTo] = [false, 0];
  const widen = button("tool", () => {
    whole = true;
    render();
  });
  const fit = () => {
    const frame = holder.firstChild;
    const spare = columns.map((_, i) => i).filter((i) => i > 0 && !columns[i].stays && columns[i] !== sortedBy);
    for (const cell of frame.querySelectorAll("th[hidden], td[hidden]")) cell.hidden = false;
    let hidden = 0;
    for (; !whole && spare.length && frame.scrollWidth > frame.clientWidth; hidden++) {
      for (const cell of frame.querySelectorAll(`tr:not(.cause) > :nth-child(${spare.pop() + 1})`)) cell.hidden = true;
    }
    Object.assign(widen, { hidden: !hidden, textContent: `Show ${counted(hidden, "more column")}` });
    fittedTo = holder.clientWidth;
  };
  new ResizeObserver(() => requestAnimationFrame(() => holder.clientWidth !== fittedTo && fit())).observe(holder);
  const render = () => {
    const scrolled = holder.firstChild?.scrollLeft ?? 0;
    const listed = [...cases].sort(compare).slice(0, shown);
    const rows = listed.map((one) => columns.map((column) => column.cell(one)));
    holder.replaceChildren(table(columns.map(heading), columns.map((column) => column.numeric), rows));
    holder.querySelectorAll("tbody tr").forEach((row, i) => {
      row.classList.toggle("unsound", ["diverged", "failed"].includes(listed[i].status));
      if (listed[i].cause) row.after(causeRow(listed[i].cause, columns.length));
    });
    holder.firstChild.scrollLeft = scrolled;
    holder.append(widen);
    fit();
    if (shown < cases.length) holder.append(button("tool", showMore, `Show more (${shown} of ${cases.length})`));
  };
  render();
  return holder;
}
