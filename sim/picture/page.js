// Draws the data that page.cc writes. The timeline is one grid: a column of labels, then two
// columns an event, so that bars and lines can begin in an event's middle. Users' text only ever
// goes in through textContent and title.
"use strict";

const run = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const lastStep = run.steps.length - 1;
const numberOf = (step) => run.events_left_out + step + 1;
let current = lastStep;

function add(parent, tag, className = "", text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = text;
  return element;
}

function drawHeader() {
  document.body.className = run.failure ? "failed" : "passed";
  byId("verdict").textContent = run.failure ? run.failure.property : "passed";
  byId("message").textContent = run.failure ? run.failure.message : "Every property held.";
  document.title = `${byId("verdict").textContent} · ${run.subject} · reclaimsim`;
  for (const line of run.failure ? run.failure.story : []) add(byId("story"), "li", "", line);
  const facts = [`subject ${run.subject}`, ...run.setup];
  if (run.events_left_out) facts.push(`the first ${run.events_left_out} events are not drawn`);
  if (run.items_left_out) facts.push(`${run.items_left_out} older bars and lines are not drawn`);
  byId("setup").textContent = facts.join("  ·  ");
}

// Grid lines. Step -1 is the state before the first event drawn.
const leftOf = (step) => 2 * step + 2;
const middleOf = (step) => Math.min(Math.max(leftOf(step) + 1, 2), leftOf(lastStep + 1));

function place(className, text, row, rowEnd, column, columnEnd, tag = "div") {
  const element = add(byId("timeline"), tag, className, text);
  element.style.gridArea = `${row} / ${column} / ${rowEnd} / ${columnEnd}`;
  return element;
}

function placeLabel(className, text, row) {
  place(`label ${className}`, text, row, row + 1, 1, 2).title = text;
}

// An item's life has a letter for each step from -1 on: live, retained, or a space for absent.
function stretchesOf(item) {
  return [...item.life.matchAll(/l+|r+/g)].map((match) => ({
    retained: match[0][0] === "r",
    from: match.index - 1,
    to: match.index - 1 + match[0].length,
  }));
}

function drawItem(item, row, rows) {
  const damaged = item.damaged ? "damaged" : "";
  placeLabel(item.damaged ? damaged : item.line ? "of-line" : "", item.label, row);
  const stretches = stretchesOf(item);
  for (const { retained, from, to } of stretches) {
    const shape = item.line ? "span" : retained ? "bar retained" : "bar";
    const [left, right] = [middleOf(from), middleOf(to)];
    place(`${shape} ${damaged}`, "", row, row + 1, left, right).title =
      `${item.label}: ${retained ? "dead but retained" : "live"} from event ${numberOf(from)}`;
    if (item.line && from >= 0 && item.life[from] === " ") {
      place(`line ${damaged}`, "", rows.firstItem, rows.end, left, left + 1).title = item.label;
      place("dot", "", row, row + 1, left, left + 1);
    }
  }
  if (item.damaged) {
    const at = middleOf(Math.min(stretches.at(-1).to, lastStep));
    place("end", "×", row, row + 1, at, at + 1);
  }
}

// One box in the lane of each thread that ran. Where several did, numbers give their order.
function drawTurns(step, index, rowOf) {
  const turns = step.turns ?? [];
  for (const thread of new Set(turns.map((turn) => turn.thread))) {
    const box = place("turns", "", rowOf(thread), rowOf(thread) + 1, leftOf(index), leftOf(index + 1));
    turns.forEach((turn, order) => {
      if (turn.thread !== thread) return;
      const number = turns.length > 1 ? `${order + 1}. ` : "";
      add(box, "div", turn.paused ? "turn paused" : "turn", number + turn.did);
    });
  }
}

function drawTimeline() {
  const timeline = byId("timeline");
  const order = ["request", "background", "fault", "check"];
  const byRole = [...run.steps].sort((a, b) => order.indexOf(a.role) - order.indexOf(b.role));
  const eventLanes = [...new Set(byRole.map((step) => step.lane))];
  const threads = [...new Set(run.steps.flatMap((step) => step.turns ?? []).map((turn) => turn.thread))];
  const lanes = [...eventLanes, ...threads.sort().map((thread) => `thread ${thread}`)];
  const items = [...run.items].sort((a, b) => b.line - a.line);
  const rows = { firstItem: 2 + lanes.length, end: 2 + lanes.length + items.length };
  timeline.style.gridTemplateColumns =
    `max-content repeat(${2 * run.steps.length}, minmax(min-content, auto))`;

  ["event", ...lanes].forEach((name, index) => {
    place("lane", "", index + 1, index + 2, 2, leftOf(lastStep + 1));
    placeLabel("lane lane-name", name, index + 1);
  });
  run.steps.forEach((step, index) => {
    const offending = run.failure && index === lastStep ? "offending" : "";
    const [left, right] = [leftOf(index), leftOf(index + 1)];
    const row = 2 + lanes.indexOf(step.lane);
    step.column = place(`column ${offending}`, "", 1, rows.end, left, right);
    place("number", numberOf(index), 1, 2, left, right);
    if (step.crashes) place("crash", "", 2, rows.end, left + 1, right).title = "a fault strikes";
    const button =
      place(`step ${step.role} ${offending}`, step.event, row, row + 1, left, right, "button");
    button.title = step.reply;
    button.onclick = () => show(index);
    drawTurns(step, index, (thread) => 2 + eventLanes.length + threads.indexOf(thread));
  });
  items.forEach((item, index) => drawItem(item, rows.firstItem + index, rows));

  timeline.onclick = (click) => {
    if (click.target.matches(".label, .step")) return;
    show(run.steps.findIndex((step) => click.clientX < step.column.getBoundingClientRect().right));
  };
}

function drawLegend() {
  const meanings = [
    ["bar", ".bar:not(.retained)", "live"],
    ["bar retained", ".retained", "dead, not yet reclaimed"],
    ["bar damaged", ".bar.damaged", "what the failure is about"],
    ["line", ".line", "snapshot or other landmark"],
    ["crash", ".crash", "crash or disk fault"],
  ];
  for (const [className, selector, meaning] of meanings) {
    if (!byId("timeline").querySelector(selector)) continue;
    add(byId("legend"), "i", className);
    byId("legend").append(meaning);
  }
}

function drawTable(section, table, before) {
  const keysOf = (rows) => new Set(rows.map((row) => JSON.stringify(row)));
  const [now, then] = [keysOf(table.rows), keysOf(before.rows)];
  const element = add(section, "table");
  add(element, "caption", "", table.title);
  const head = add(element, "tr");
  for (const column of table.columns) add(head, "th", "", column);
  const drawRow = (row, className) => {
    const line = add(element, "tr", className);
    for (const cell of row) add(line, "td", /\S{13}/.test(cell) ? "" : "short-words", cell);
  };
  // Rows may only have moved past the cut in a table that is cut short.
  const whole = !table.rows_left_out && !before.rows_left_out;
  for (const row of table.rows) drawRow(row, whole && !then.has(JSON.stringify(row)) ? "added" : "");
  for (const row of before.rows) if (whole && !now.has(JSON.stringify(row))) drawRow(row, "removed");
  if (table.rows_left_out) add(section, "p", "more", `and ${table.rows_left_out} more rows`);
}

function drawTables(side, title) {
  const section = byId(side);
  section.replaceChildren();
  if (!run.steps.some((step) => step[side]?.length)) return;
  add(section, "h2", "", title);
  const tablesAt = (step) => run.steps[step]?.[side]?.map((index) => run.tables[index]);
  const [now, then] = [tablesAt(current), tablesAt(current - 1)];
  if (!now) {
    add(section, "p", "more", "The tables after this event are not in the picture.");
    return;
  }
  const empty = [];
  const vanished = (then ?? []).filter((old) => !now.some((table) => table.title === old.title));
  for (const table of [...now, ...vanished.map((old) => ({ ...old, rows: [], rows_left_out: 0 }))]) {
    const before = then ? then.find((old) => old.title === table.title) ?? { rows: [] } : table;
    if (table.rows.length || before.rows.length) drawTable(section, table, before);
    else empty.push(table.title);
  }
  if (empty.length) add(section, "p", "more", `empty: ${empty.join(", ")}`);
}

function show(index) {
  const step = run.steps[index];
  if (!step) return;
  run.steps[current].column.classList.remove("current");
  current = index;
  step.column.classList.add("current");
  byId("previous").disabled = index === 0;
  byId("next").disabled = index === lastStep;
  byId("position").textContent = `after event ${numberOf(index)} of ${numberOf(lastStep)}`;
  byId("event").textContent = step.event;
  byId("reply").textContent = step.reply;
  byId("notes").replaceChildren();
  for (const note of step.notes) add(byId("notes"), "li", "", note);
  drawTables("model", "Model");
  drawTables("implementation", "Implementation");

  const scroller = byId("scroller");
  const column = step.column.getBoundingClientRect();
  const left = document.querySelector(".label").getBoundingClientRect().right;
  const right = scroller.getBoundingClientRect().left + scroller.clientWidth;
  scroller.scrollLeft += Math.min(column.left - left, 0) + Math.max(column.right - right, 0);
}

drawHeader();
if (run.steps.length) {
  drawTimeline();
  drawLegend();
  byId("previous").onclick = () => show(current - 1);
  byId("next").onclick = () => show(current + 1);
  document.onkeydown = (press) => {
    const targets = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: lastStep };
    if (!(press.key in targets) || press.altKey || press.ctrlKey || press.metaKey) return;
    press.preventDefault();
    show(targets[press.key]);
  };
  show(lastStep);
  const below = document.querySelector(".label.damaged")?.getBoundingClientRect().bottom ?? 0;
  byId("scroller").scrollTop = below + 40 - byId("scroller").getBoundingClientRect().bottom;
} else {
  document.querySelector("nav").remove();
  byId("scroller").remove();
}
