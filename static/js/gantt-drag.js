// Lets a pointer pick a bar up. A ghost follows it, and the machines that can take it light up.
import { CLOCK } from "./gantt-bars.js";

const CLICK_PIXELS = 4;
const SNAP_PIXELS = 14;
const EDGE_PIXELS = 26;
const FIVE_MINUTES = 5 * 60 * 1000;

export class Dragging {
  // `choose(id)` gives the names of the machines that fit. `drop(bar, machine, start, snap)` edits.
  constructor(gantt, { choose, drop, mayDrag }) {
    Object.assign(this, { gantt, choose, drop, mayDrag });
    this.overlay = gantt.plot.appendChild(document.createElement("div"));
    this.overlay.className = "overlay";
    const { viewport } = gantt;
    viewport.addEventListener("pointerdown", (event) => this.pickUp(event), true);
    for (const type of ["mousedown", "touchstart"]) {
      viewport.addEventListener(type, (event) => this.keepFromPlotly(event), { capture: true, passive: false });
    }
    viewport.addEventListener("pointermove", (event) => this.move(event));
    viewport.addEventListener("pointerup", () => this.release());
    viewport.addEventListener("pointercancel", () => this.cancel());
    viewport.addEventListener("scroll", () => this.bar && requestAnimationFrame(() => this.show()));
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.cancel());
  }

  // It would pan the chart under the bar, or take the swipe that scrolls the page.
  keepFromPlotly(event) {
    if (this.bar || event.type === "touchstart") event.stopPropagation();
    if (this.bar) event.preventDefault();
  }

  async pickUp(event) {
    const bar = event.button === 0 && this.gantt.barAt(event);
    // A finger drags only the bar that it has tapped, or scrolling would edit the plan.
    this.tapped = bar && event.pointerType === "touch" && bar.id !== this.gantt.chosen ? bar : null;
    if (!bar || this.tapped) return;
    Object.assign(this, { bar, origin: event, pointer: event, isMoving: false, fits: null });
    this.grip = this.gantt.placeAt(event).time - bar.start;
    this.gantt.viewport.setPointerCapture(event.pointerId);
    const fits = await this.choose(bar.id);
    if (this.bar === bar) this.fits = fits;
    this.show();
  }

  move(event) {
    if (!this.bar) {
      this.gantt.viewport.classList.toggle("over-bar", Boolean(this.gantt.barAt(event)));
      return;
    }
    this.pointer = event;
    const distance = Math.hypot(event.clientX - this.origin.clientX, event.clientY - this.origin.clientY);
    if (!this.isMoving && this.mayDrag && distance > CLICK_PIXELS) {
      this.isMoving = true;
      Plotly.Fx.unhover(this.gantt.plot);
      this.scrollAtEdges();
    }
    this.show();
  }

  scrollAtEdges() {
    if (!this.bar) return;
    const { top, bottom } = this.gantt.viewport.getBoundingClientRect();
    const past = Math.max(0, this.pointer.clientY - bottom + EDGE_PIXELS / 2) + Math.min(0, this.pointer.clientY - top - EDGE_PIXELS);
    if (past) this.gantt.viewport.scrollTop += past / 2;
    requestAnimationFrame(() => this.scrollAtEdges());
  }

  // A drag straight up or down keeps the bar's time.
  target() {
    const { row, time } = this.gantt.placeAt(this.pointer);
    const isStraight = Math.abs(this.pointer.clientX - this.origin.clientX) <= CLICK_PIXELS;
    const start = isStraight ? this.bar.start : Math.round((time - this.grip) / FIVE_MINUTES) * FIVE_MINUTES;
    return { place: Math.min(Math.max(row, 0), this.gantt.rows.length - 1), start };
  }

  show() {
    if (!this.bar || !this.isMoving) return;
    const { gantt } = this;
    const { view } = gantt;
    const boxes = [];
    for (let place = view.first; this.fits && place <= view.last; place++) {
      boxes.push(gantt.box(this.fits.has(gantt.rows[place].name) ? "fits" : "misfits", place, view.from, view.to));
    }
    const { place, start } = this.target();
    const { name } = gantt.rows[place];
    const isRefused = this.fits && !this.fits.has(name);
    const ghost = gantt.box(isRefused ? "ghost refused" : "ghost", place, start, start + this.bar.end - this.bar.start);
    ghost.appendChild(document.createElement("span")).textContent = `${isRefused ? "✕ " : ""}${name} · ${CLOCK.format(start)}`;
    this.overlay.replaceChildren(...boxes, ghost);
  }

  release() {
    if (this.tapped) this.choose(this.tapped.id).then(() => document.getElementById("chosen")?.scrollIntoView({ block: "nearest" }));
    this.tapped = null;
    if (!this.bar) return;
    const { bar, isMoving, gantt } = this;
    const { place, start } = this.target();
    this.bar = null;
    if (!isMoving) return;
    // The ghost stays until the chart shows the answer.
    this.overlay.replaceChildren(this.overlay.lastChild);
    const snap = Math.round((SNAP_PIXELS * (gantt.to - gantt.from)) / gantt.view.width / 1000);
    this.drop(bar, gantt.rows[place].name, start, snap);
  }

  cancel() {
    this.bar = this.tapped = null;
    this.clear();
  }

  clear() {
    if (!this.bar) this.overlay.replaceChildren();
  }
}
