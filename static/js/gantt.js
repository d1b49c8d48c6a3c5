// The Gantt chart. Only the rows and times in view are given to Plotly: drawing every bar of a
// large plan would take many seconds.
import { readPlan, toReading, toTime, tracesInView } from "./gantt-bars.js";
import { isCrowded, sketch } from "./gantt-sketch.js";
import { CONFIG, FONT, GRID, HOVER, plain, showChart } from "./plots.js";

const ROW_HEIGHT = 22;
const TALLEST_ROW = 44;
const MARGIN = { t: 40, r: 8, b: 4 };
const DAY = 24 * 60 * 60 * 1000;
const SHORTEST_VIEW = 30 * 60 * 1000;
const NOW_LINE = { color: "#34459a", width: 2, dash: "dot" };
const SWATCHES = ["work", "late", "setup", "short-setup", "actual", "down"];

class Gantt {
  constructor(section, data) {
    this.section = section;
    this.viewport = section.querySelector(".viewport");
    this.plot = section.querySelector(".plot");
    this.search = section.querySelector("[data-search]");
    this.compact = section.querySelector("[data-compact]");
    this.isDraft = "draft" in section.dataset;
    this.read(data);
    const longestName = this.rows.reduce((most, row) => Math.max(most, row.name.length), 0);
    this.leftMargin = 16 + 7.5 * Math.min(longestName, 24);
    this.showWholePlan();
  }

  async start() {
    await this.draw();
    this.listen();
    return this;
  }

  read(data) {
    this.plan = readPlan(data);
    this.version = data.version;
    this.filter(this.search.value);
    this.showLegend(data.legend);
  }

  // The view stays where it is.
  async reload() {
    this.read(await (await fetch(this.section.dataset.gantt)).json());
    await this.draw();
  }

  showLegend(legend) {
    const bars = this.plan.rows.flatMap((row) => row.bars);
    const pauses = this.section.querySelector("[data-pauses]");
    pauses.hidden = !this.plan.rows.some((row) => row.pauses.length);
    this.section.querySelector("[data-pins]").hidden = !bars.some((bar) => bar.pin);
    while (pauses.previousElementSibling) pauses.previousElementSibling.remove();
    for (const kind of [...new Set(bars.map((bar) => bar.kind))].sort()) {
      const item = document.createElement("li");
      item.appendChild(document.createElement("span")).className = `swatch ${SWATCHES[kind]}`;
      item.append(legend[kind]);
      pauses.before(item);
    }
  }

  showWholePlan() {
    const margin = Math.max((this.plan.end - this.plan.start) / 200, 60_000);
    [this.from, this.to] = [this.plan.start - margin, this.plan.end + margin];
  }

  // `pivot` is the share of the width that stays in place.
  zoom(factor, pivot = 0.5) {
    const span = this.to - this.from;
    const widest = Math.max(3 * (this.plan.end - this.plan.start), SHORTEST_VIEW);
    const wanted = Math.min(Math.max(span * factor, SHORTEST_VIEW), widest);
    this.from += (span - wanted) * pivot;
    this.to = this.from + wanted;
  }

  pan(share) {
    const step = (this.to - this.from) * share;
    [this.from, this.to] = [this.from + step, this.to + step];
  }

  // An exact name wins, so that R1 does not also bring R10 to R19.
  filter(text) {
    const wanted = text.trim().toLowerCase();
    const names = [...this.plan.subjects.flatMap((s) => [s.name, s.family]), ...this.plan.rows.map((r) => r.name)];
    const isExact = names.some((name) => name.toLowerCase() === wanted);
    const matches = (name) => (isExact ? name.toLowerCase() === wanted : name.toLowerCase().includes(wanted));
    this.isPicked = (subject, row) => matches(subject.name) || matches(subject.family) || matches(row.name);
    const isShown = (row) => matches(row.name) || row.bars.some((bar) => this.isPicked(bar.subject, row));
    this.found = this.plan.rows.filter(isShown);
    // In a draft, a bar that was found must still have other machines to go to.
    this.rows = this.isDraft ? this.plan.rows : this.found;
  }

  find(text) {
    this.filter(text);
    const picked = this.rows.flatMap((row) => row.bars.filter((bar) => this.isPicked(bar.subject, row)));
    if (!picked.some((bar) => bar.end > this.from && bar.start < this.to)) this.showWholePlan();
    this.viewport.scrollTop = Math.max(0, this.rows.indexOf(this.found[0])) * this.view.rowHeight;
  }

  reveal(id) {
    this.chosen = id;
    const place = this.rows.findIndex((row) => row.bars.some((bar) => bar.id === id));
    if (place < this.view.top || place + 1 > this.view.bottom) this.viewport.scrollTop = (place - 2) * this.view.rowHeight;
    const bar = this.rows[place]?.bars.find((other) => other.id === id);
    if (bar && (bar.end < this.from || bar.start > this.to)) this.showWholePlan();
    this.drawSoon();
  }

  // The row and the time under a pointer.
  placeAt({ clientX, clientY }) {
    const { left, top } = this.plot.getBoundingClientRect();
    const { view } = this;
    const [across, down] = [(clientX - left - this.leftMargin) / view.width, clientY - top - MARGIN.t];
    const row = Math.floor(view.top + down / view.rowHeight);
    return { row, time: view.from + across * (view.to - view.from), isInside: across >= 0 && across <= 1 && down >= 0 };
  }

  barAt(pointer) {
    const { row, time, isInside } = this.placeAt(pointer);
    const reach = (2 * (this.to - this.from)) / this.view.width;
    const bars = isInside ? (this.rows[row]?.bars ?? []).filter((bar) => bar.id != null) : [];
    const isUnder = (margin) => (bar) => bar.start - margin <= time && time <= bar.end + margin;
    return bars.find(isUnder(0)) ?? bars.find(isUnder(reach));
  }

  // An element that covers a stretch of a row.
  box(className, place, start, end) {
    const { view } = this;
    const pixels = (time) => ((time - view.from) / (view.to - view.from)) * view.width;
    const box = Object.assign(document.createElement("div"), { className });
    Object.assign(box.style, {
      left: `${this.leftMargin + pixels(start)}px`,
      width: `${pixels(end) - pixels(start)}px`,
      top: `${MARGIN.t + (place - view.top) * view.rowHeight}px`,
      height: `${view.rowHeight}px`,
    });
    return box;
  }

  // Sizes the scroll area, and says what shows in it.
  measure() {
    const margins = MARGIN.t + MARGIN.b;
    const room = Math.min(Math.max(320, innerHeight - (this.isDraft ? 320 : 220)), this.plan.rows.length * TALLEST_ROW);
    const fitted = Math.min(room / Math.max(1, this.rows.length), TALLEST_ROW);
    const rowHeight = this.compact.checked ? fitted : Math.max(fitted, ROW_HEIGHT);
    this.viewport.style.height = `${room + margins}px`;
    this.plot.parentElement.style.height = `${Math.max(room, this.rows.length * rowHeight) + margins}px`;
    const top = this.viewport.scrollTop / rowHeight;
    const bottom = top + room / rowHeight;
    return {
      from: this.from, to: this.to, top, bottom, rowHeight,
      first: Math.floor(top),
      last: Math.min(this.rows.length, Math.ceil(bottom)) - 1,
      width: this.viewport.clientWidth - this.leftMargin - MARGIN.r,
      height: room + margins,
    };
  }

  layout(view) {
    const every = Math.ceil(13 / view.rowHeight);
    const places = [];
    for (let place = view.first; place <= view.last; place += every) places.push(place);
    return {
      font: FONT,
      width: this.viewport.clientWidth,
      height: view.height,
      margin: { ...MARGIN, l: this.leftMargin },
      barmode: "overlay",
      dragmode: "pan",
      hovermode: "closest",
      hoverlabel: HOVER,
      showlegend: false,
      shapes: this.plan.now ? [{ type: "line", yref: "paper", y0: 0, y1: 1, x0: this.plan.now, x1: this.plan.now, line: NOW_LINE }] : [],
      xaxis: {
        type: "date", side: "top", gridcolor: GRID, tickangle: 0,
        range: [toReading(view.from), toReading(view.to)],
        nticks: Math.floor(view.width / 75),
        tickformatstops: [
          { dtickrange: [null, DAY - 1], value: "%H:%M\n%a %e %b" },
          { dtickrange: [DAY, null], value: "%a<br>%e %b" },
        ],
      },
      yaxis: {
        fixedrange: true, showgrid: false, zeroline: false, ticklabelstandoff: 6,
        range: [view.bottom - 0.5, view.top - 0.5],
        tickvals: places,
        ticktext: places.map((place) => plain(this.rows[place].name.slice(0, 24))),
      },
    };
  }

  showStatus(view) {
    const { none, rows } = this.section.dataset;
    const figures = { first: view.first + 1, last: view.last + 1, count: this.rows.length };
    const status = rows.replace(/{(\w+)}/g, (_, name) => figures[name]);
    this.section.querySelector("[data-status]").textContent = this.found.length ? status : none;
  }

  draw() {
    const view = (this.view = this.measure());
    this.showStatus(view);
    const config = { ...CONFIG, responsive: false, showAxisDragHandles: false };
    if (isCrowded(this.rows, view)) {
      const layout = { ...this.layout(view), images: [sketch(this.rows, view, this.isPicked)] };
      return Plotly.react(this.plot, [{ type: "bar", orientation: "h", x: [], y: [] }], layout, config);
    }
    return Plotly.react(this.plot, tracesInView(this.rows, view, this.isPicked, this.chosen), this.layout(view), config);
  }

  drawSoon() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  listen() {
    const on = (target, type, action, options) =>
      target.addEventListener(type, (event) => action(event) === false || this.drawSoon(), options);
    for (const button of this.section.querySelectorAll("button")) {
      const { pan, zoom } = button.dataset;
      on(button, "click", () => (pan ? this.pan(+pan) : zoom ? this.zoom(+zoom) : this.showWholePlan()));
    }
    on(this.search, "input", () => this.find(this.search.value));
    on(this.compact, "change", () => {});
    on(this.viewport, "scroll", () => {});
    on(window, "resize", () => this.section.isConnected);
    on(this.viewport, "keydown", (event) => this.press(event.key));
    on(this.viewport, "wheel", (event) => this.turnWheel(event), { passive: false });
    this.plot.on("plotly_relayout", () => {
      [this.from, this.to] = this.plot.layout.xaxis.range.map(toTime);
      this.drawSoon();
    });
    this.plot.on("plotly_click", ({ points: [{ customdata: name }] }) => {
      if (this.isDraft) return;
      this.search.value = this.search.value === name ? "" : name;
      this.search.dispatchEvent(new Event("input"));
    });
  }

  press(key) {
    if (key === "ArrowLeft" || key === "ArrowRight") return this.pan(key === "ArrowLeft" ? -0.1 : 0.1);
    if (key === "+" || key === "-") return this.zoom(key === "+" ? 0.8 : 1.25);
    return false;
  }

  turnWheel(event) {
    const width = this.viewport.clientWidth - this.leftMargin - MARGIN.r;
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      const across = event.clientX - this.plot.getBoundingClientRect().left - this.leftMargin;
      return this.zoom(Math.exp(event.deltaY / 400), across / width);
    }
    if (Math.abs(event.deltaX) <= Math.abs(event.deltaY)) return false;
    event.preventDefault();
    return this.pan(event.deltaX / width);
  }
}

const charts = new WeakMap();

export function chartIn(section) {
  if (!charts.has(section)) {
    charts.set(section, showChart(section, section.dataset.gantt, (data) => new Gantt(section, data).start()));
  }
  return charts.get(section);
}

const showAll = () => document.querySelectorAll("[data-gantt]").forEach(chartIn);
showAll();
document.addEventListener("htmx:afterSwap", showAll);
