// Elements and formatting. Users' text only ever becomes text nodes, never markup.

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter((child) => child != null && child !== false));
  return node;
}

function button(className, action, ...children) {
  const node = element("button", className, ...children);
  node.type = "button";
  node.addEventListener("click", action);
  return node;
}

/** A button that is on or off, and tells `action` which it has become. */
function switchButton(label, action, on = false, className = "tool") {
  const node = button(className, () => {
    node.ariaPressed = on = !on;
    action(on);
  }, label);
  node.ariaPressed = on;
  return node;
}

/** A labelled drop-down list that calls `choose` with the index chosen. */
function picker(label, names, selected, choose) {
  const list = element("select", "", ...names.map((name) => element("option", "", name)));
  list.selectedIndex = selected;
  list.addEventListener("change", () => choose(list.selectedIndex));
  return element("label", "picker", label, list);
}

function folded(title, ...content) {
  return element("details", "", element("summary", "", title), ...content);
}

/** Joins those of the sentences that apply. */
function sentences(...all) {
  return all.filter(Boolean).join(" ");
}

function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(key(item))) groups.set(key(item), []);
    groups.get(key(item)).push(item);
  }
  return groups;
}

function section(parent, title, remark) {
  const node = element("section", "", element("h2", "", title), remark ? element("p", "remark", remark) : null);
  parent.append(node);
  return node;
}

/** Each heading is text or a node; `numeric` says which columns are aligned as numbers. */
function table(headings, numeric, rows) {
  const row = (tag, cells) =>
    element("tr", "", ...cells.map((cell, i) => element(tag, numeric[i] ? "number" : "", cell)));
  const body = element("tbody", "", ...rows.map((cells) => row("td", cells)));
  return element("div", "scroll", element("table", "", element("thead", "", row("th", headings)), body));
}

function badge(status, text = status) {
  return element("span", `badge ${["ok", "doubtful", "diverged"].includes(status) ? status : "failed"}`, text);
}

/** Whether two numbers differ by no more than rounding. */
function isSame(a, b) {
  return Math.abs(a - b) <= 1e-9 * Math.abs(a);
}

function formatNumber(value, digits = 4) {
  if (value == null) return "";
  const size = Math.abs(value);
  const plain = size === 0 || (size >= 1e-4 && size < (digits > 6 ? 1e12 : 1e7));
  const wholeDigits = Math.floor(Math.log10(size || 1)) + 1;
  const text = plain
    ? String(Number(Number(value).toPrecision(Math.max(digits, wholeDigits))))
    : Number(value).toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
  return text.replaceAll("-", "−");
}

/** How many digits of a value it takes to show two digits of its uncertainty; at least four. */
function justifiedDigits(value, uncertainty) {
  return uncertainty > 0 ? Math.min(10, Math.max(4, 2 + Math.ceil(Math.log10(Math.abs(value) / uncertainty)))) : 4;
}

/** A mean to the precision that two digits of its uncertainty justify. */
function formatUncertain(mean, error) {
  if (mean == null || !(error > 0)) return formatNumber(mean);
  const decimals = 1 - Math.floor(Math.log10(error));
  if (decimals > 6 || Math.max(Math.abs(mean), error) >= 1e9) {
    return `${formatNumber(mean, 6)} ± ${formatNumber(error, 2)}`;
  }
  const fixed = (value) => value.toFixed(Math.max(decimals, 0)).replace("-", "−");
  return `${fixed(mean)} ± ${fixed(error)}`;
}

/** The lengths of the months in each calendar of climate models. */
const CALENDARS = {
  noleap: [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31],
  all_leap: [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31],
  "360_day": Array(12).fill(30),
};

/** The seconds since 1970 at which a month of such a calendar starts, counted from January of the year 0. */
function monthStart(month, lengths) {
  const days = (count) => lengths.slice(0, count).reduce((sum, length) => sum + length, 0);
  const year = Math.floor(month / 12);
  return 86400 * ((year - 1970) * days(12) + days(month - 12 * year));
}

function monthOf(seconds, lengths) {
  let month = 12 * Math.floor(1970 + seconds / monthStart(12 * 1971, lengths));
  while (monthStart(month + 1, lengths) <= seconds) month++;
  return month;
}

function isoTime(seconds, calendar) {
  const milliseconds = Math.round(seconds * 1000);
  const real = new Date(milliseconds).toISOString();
  if (!calendar) return real;
  const month = monthOf(milliseconds / 1000, calendar);
  const day = Math.floor((milliseconds / 1000 - monthStart(month, calendar)) / 86400);
  const digits = (number, width) => String(number).padStart(width, "0");
  return `${digits(Math.floor(month / 12), 4)}-${digits((month % 12) + 1, 2)}-${digits(day + 1, 2)}${real.slice(real.indexOf("T"))}`;
}

function formatDate(seconds, calendar) {
  return isoTime(seconds, calendar).replace("T", " ").replace(/( 00:00:00)?\.000Z|Z/, "");
}

function timeLabel({ dated, calendar }, time) {
  return dated ? formatDate(time, calendar) : formatNumber(time, 7);
}

function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function shortened(text, length) {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** For each score: its name in words, its meaning, and a loss that is lowest where the score is best. */
const SCORES = new Map([
  ["rmse", { title: "RMSE", main: true, meaning: "The root mean square distance of the estimates from the truth." }],
  ["rmse_time_mean", { title: "Time-mean RMSE", meaning: "The distance from the truth at each time, averaged over the times." }],
  ["crps", { title: "CRPS", meaning: "The continuous ranked probability score. Lower is better." }],
  ["spread", { title: "Spread", meaning: "The root mean square of the variables' standard deviations." }],
  ["coverage", { title: "90% coverage", main: true, meaning: "The share of the truths within the 90% interval.", loss: (value) => Math.abs(value - 0.9) }],
  ["log_likelihood", { title: "Log-likelihood", main: true, meaning: "The log-density of the readings. Higher is better.", loss: (value) => -value }],
  ["log_evidence", { title: "Log evidence", main: true, meaning: "The readings' log-density averaged over the prior. Higher is better.", loss: (value) => -value }],
  ["effective_size", { title: "Effective size", meaning: "How many equally weighted members the ensemble was worth.", loss: (value) => -value }],
  ["innovation_mean", { title: "Innovation mean", meaning: "The readings' mean distance above their predictions, in standard deviations. It should be near 0.", loss: Math.abs }],
  ["innovation_rms", { title: "Innovation RMS", main: true, meaning: "The root mean square of the readings' distances from their predictions, in standard deviations. It should be near 1.", loss: (value) => Math.abs(value - 1) }],
  ["rejected", { title: "Rejected values", main: true, meaning: "The readings that the gate refused." }],
  ["seconds_per_cycle", { title: "Seconds per cycle", meaning: "The time of one forecast and analysis." }],
  ["forecasts_per_cycle", { title: "Forecasts per cycle", meaning: "How often the ensemble was run over each interval." }],
  ["numerical_error", { title: "Numerical error", meaning: "How far the answer moved when it was computed again, in its standard deviations." }],
]);

/** Starts the name of a parameter's column in a table of cases or groups. */
const PARAMETER = "posterior.";

function scoreTitle(name) {
  return name.startsWith(PARAMETER) ? name.slice(PARAMETER.length) : (SCORES.get(name)?.title ?? name);
}

function isWorthShowing(name, value) {
  return value != null && (name !== "rejected" || value > 0);
}

function scoreLoss(name, value) {
  return value == null ? Infinity : (SCORES.get(name)?.loss?.(value) ?? value);
}
