// The draft page: sends drags as edits, and keeps the chart, the forms and colleagues in step.
import { Dragging } from "./gantt-drag.js";
import { toReading } from "./gantt-bars.js";
import { chartIn } from "./gantt.js";

const POLL_MILLISECONDS = 3000;
const desk = document.getElementById("draft");
const section = desk.querySelector("[data-gantt]");
const state = () => document.getElementById("draft-state");
const panel = document.getElementById("bar");

// The desk sends the bar's forms: they can be renewed at any moment, and htmx loses the request or
// part of the answer of a form that has gone. The version is read when the edit's turn comes.
panel.addEventListener("submit", (event) => {
  event.preventDefault();
  const fields = Object.fromEntries(new FormData(event.target, event.submitter));
  send("POST", { ...fields, get version() { return state().dataset.version; } });
});

const gantt = await chartIn(section);
let openRequests = 0;
let lastTask = Promise.resolve();

// Answers could overtake each other, and htmx's promise ends early for a request that it queues.
const inTurn = (task) => (lastTask = lastTask.then(task, task));

async function loadForms(id) {
  const hadFocus = panel.contains(document.activeElement);
  await htmx.ajax("GET", `${desk.dataset.barUrl}?bar=${id}`, { source: panel, target: panel });
  if (hadFocus && document.activeElement === document.body) document.getElementById("chosen")?.focus({ preventScroll: true });
}

async function choose(id) {
  gantt.chosen = id;
  gantt.drawSoon();
  await inTurn(() => loadForms(id));
  return new Set([...document.querySelectorAll("#fitting option")].map((option) => option.value));
}

// The desk names the target. One given here would be looked up at once, and be gone after a wait.
function send(verb, values) {
  return htmx.ajax(verb, desk.dataset.url, { source: desk, swap: "outerHTML", values });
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
    if (gantt.chosen !== undefined) await loadForms(gantt.chosen);
  }
  dragging.clear();
  desk.dataset.shown = gantt.version;
}

desk.addEventListener("htmx:beforeSend", ({ detail }) => {
  openRequests++;
  detail.xhr.addEventListener("loadend", () => openRequests--);
});
desk.addEventListener("htmx:sendError", () => dragging.clear());
desk.addEventListener("htmx:responseError", () => dragging.clear());
desk.addEventListener("htmx:afterSettle", (event) => {
  if (event.target.id === "draft-state") inTurn(catchUp);
  const chosen = event.target === panel && event.target.querySelector("[data-bar]");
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

function isIdle() {
  const isTyping = document.activeElement.closest(".bar-forms input");
  return !document.hidden && !openRequests && !isTyping && !dragging.bar;
}

// The question goes past htmx's queue, so that no edit waits for it. News or a fault goes through.
async function askForNews() {
  const { version } = state().dataset;
  const answer = await fetch(`${desk.dataset.url}?version=${version}`, { headers: { "HX-Request": "true" } }).catch(() => null);
  if (answer?.status !== 204 && isIdle() && version === state().dataset.version) await send("GET", { version });
}

// One question at a time, however slow the server is.
async function followColleagues() {
  try {
    if (isIdle()) await askForNews();
  } finally {
    setTimeout(followColleagues, POLL_MILLISECONDS);
  }
}

setTimeout(followColleagues, POLL_MILLISECONDS);
inTurn(catchUp);
