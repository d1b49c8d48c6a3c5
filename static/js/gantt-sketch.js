// A view of thousands of thin bars, as one picture: Plotly would take seconds to draw them singly.
import { DIMMED, LATE_WORK, WORK } from "./gantt-bars.js";

const MOST_BARS = 2000;
const THIN_ROW = 8;
const LATE = "#c4261a";

export function isCrowded(rows, view) {
  if (view.rowHeight >= THIN_ROW) return false;
  const bars = rows.slice(view.first, view.last + 1).flatMap((row) => row.bars);
  return bars.filter((bar) => bar.end >= view.from && bar.start <= view.to).length > MOST_BARS;
}

// An image for Plotly's layout, of the work alone.
export function sketch(rows, view, isPicked) {
  const height = (view.bottom - view.top) * view.rowHeight;
  const canvas = Object.assign(document.createElement("canvas"), { width: view.width, height });
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  const perPixel = (view.to - view.from) / view.width;
  for (let place = view.first; place <= view.last; place++) {
    for (const bar of rows[place].bars.filter(({ kind }) => kind === WORK || kind === LATE_WORK)) {
      const colour = bar.kind === LATE_WORK ? LATE : bar.subject.colour;
      pen.fillStyle = isPicked(bar.subject, rows[place]) ? colour : DIMMED;
      const [left, top] = [(bar.start - view.from) / perPixel, (place - view.top) * view.rowHeight];
      pen.fillRect(left, top, Math.max(1, (bar.end - bar.start) / perPixel), Math.max(1, 0.8 * view.rowHeight));
    }
  }
  return { source: canvas.toDataURL(), xref: "paper", yref: "paper", x: 0, y: 1, sizex: 1, sizey: 1, sizing: "stretch" };
}
