// The draft page: sends drags as edits, and keeps the chart, the forms and colleagues in step.
import { Dragging } from "./gantt-drag.js";
import { toReading } from "./gantt-bars.js";
import { chartIn } from "./gantt.js";

const POLL_MILLISECONDS = 3000;
const desk = document.getElementById("draft");
const section = desk.querySelector("[data-gantt]");
const state = () => document.getElementById("draft-state");
const gantt = await chartIn(section);
let isBusy = false;

async function choose(id) {
  gantt.chosen = id;
  gantt.drawSoon();
  await htmx.ajax("GET", `${desk.dataset.barUrl}?bar=${id}`, { source: "#bar", target: "#bar" });
  return new Set([...document.querySelectorAll("#fitting option")].map((option) => option.value));
}

function send(verb, values) {
  return htmx.ajax(verb, desk.dataset.url, { source: desk, target: "#draft-state", swap: "outerHTML", values });
}

// The version is that of the chart which the scheduler was looking at.
function drop(bar, machine, start, snap) {
  const values = { action: "move", bar: bar.id, machine, snap, version: gantt.version };
  return send("POST", { ...values, start: toReading(start).slice(0, 16).replace("T", " ") });
}

const dragging = new Dragging(gantt, { choose, drop, mayDrag: "editable" in desk.dataset });

async function catchUp() {
  if (+state().dataset.version !== gantt.version) {
    await gantt.reload();
    if (gantt.chosen !== undefined) await choose(gantt.chosen);
  }
  dragging.clear();
  desk.dataset.shown = gantt.version;
}

desk.addEventListener("htmx:beforeRequest", () => (isBusy = true));
desk.addEventListener("htmx:sendError", () => dragging.clear());
desk.addEventListener("htmx:responseError", () => dragging.clear());
document.addEventListener("htmx:afterRequest", () => (isBusy = false));
desk.addEventListener("htmx:afterSettle", (event) => {
  if (event.target.id === "draft-state") catchUp();
  const chosen = event.target.id === "bar" && event.target.querySelector("[data-bar]");
  if (chosen && +chosen.dataset.bar !== gantt.chosen) {
    gantt.reveal(+chosen.dataset.bar);
    document.getElementById("chosen").focus();
  }
});

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.target.matches("input")) return;
  const button = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
  if (button) {
    event.preventDefault();
    document.getElementById(button)?.click();
  }
});

setInterval(() => {
  const isTyping = document.activeElement.closest(".bar-forms input");
  if (!document.hidden && !isBusy && !isTyping && !dragging.bar) send("GET", { version: state().dataset.version });
}, POLL_MILLISECONDS);
catchUp();
