// Makes a grid of inputs feel like a spreadsheet: arrow keys, Enter, and pasting a block of cells.
import { toast } from "./toast.js";

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], Enter: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

function neighbour(input, down, across) {
  const cell = input.closest("td");
  const row = cell.closest("tbody").rows[cell.parentElement.sectionRowIndex + down];
  return row?.cells[cell.cellIndex + across]?.querySelector("input");
}

function move(event) {
  const input = event.target;
  const [down, across] = STEPS[event.key] ?? [];
  const isInsideText = across < 0 ? input.selectionStart > 0 : across > 0 && input.selectionEnd < input.value.length;
  if (down === undefined || isInsideText) return;
  event.preventDefault();
  const next = neighbour(input, down, across);
  next?.focus();
  next?.select();
}

function paste(event) {
  const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  const pasted = text.split(/\r?\n/).flatMap((line, down) =>
    line.split("\t").map((value, across) => [neighbour(event.target, down, across), value.trim()]),
  );
  if (pasted.some(([input]) => !input)) return toast(event.currentTarget.dataset.overflow);
  for (const [input, value] of pasted) input.value = value;
  event.target.dispatchEvent(new Event("input", { bubbles: true }));
}

for (const grid of document.querySelectorAll("[data-grid]")) {
  grid.addEventListener("keydown", move);
  grid.addEventListener("paste", paste);
}
