// Turns the part of a plan that is in view into Plotly traces.
// Times are the plant's clock readings, handled as if they were UTC so that no zone shifts them.
import { FONT, plain } from "./plots.js";

export const WORK = 0;
export const LATE_WORK = 1;
const [SETUP, SHORT_SETUP, ACTUAL, DOWN] = [2, 3, 4, 5];
const PIN_MARKS = { machine: "diamond", time: "square", started: "triangle-right" };
const BAR_HEIGHT = 0.78;
const LETTER_PIXELS = 6.8;
export const DIMMED = "#eceef3";
export const CLOCK = new Intl.DateTimeFormat(document.documentElement.lang.replace(/^en$/, "en-GB"), {
  timeZone: "UTC", weekday: "short", day: "numeric", month: "short", hour: "2-digit", minute: "2-digit",
});

export function toTime(reading) {
  const [day, time = "00:00"] = reading.split(/[ T]/);
  return Date.parse(`${day}T${time}Z`);
}

export function toReading(time) {
  return new Date(time).toISOString().slice(0, -1);
}

export function readPlan(data) {
  const families = [...new Set(data.subjects.map((subject) => subject.family))].sort();
  const colours = new Map(families.map((family, place) => [family, familyColour(place)]));
  const subjects = new Map(
    data.subjects.map((subject) => [subject.name, { ...subject, ...paint(subject.colour, colours.get(subject.family)) }]),
  );
  const pauses = data.pauses.map((spans) => spans.map(([start, end]) => span(start, end)));
  const rows = data.rows.map((row) => ({
    ...row,
    pauses: pauses[row.pauses],
    bars: row.bars.map(([start, end, kind, subject, line, note, id, pin]) => ({
      ...span(start, end), kind, line, note, id, pin, subject: subjects.get(subject),
    })),
  }));
  const all = rows.flatMap((row) => [...row.bars, ...row.pauses.slice(0, 1)]);
  return {
    rows,
    now: data.now,
    subjects: [...subjects.values()],
    start: all.reduce((least, bar) => Math.min(least, bar.start), Infinity),
    end: all.reduce((most, bar) => Math.max(most, bar.end), -Infinity),
  };
}

function span(start, end) {
  // In the hour that the clocks repeat, a short bar can seem to end before it starts.
  return { start: toTime(start), end: Math.max(toTime(end), toTime(start)) };
}

const canvas = document.createElement("canvas").getContext("2d");

// A subject's own colour if the browser knows it, with ink that can be read on it.
function paint(own, fallback) {
  canvas.fillStyle = fallback;
  canvas.fillStyle = own ?? fallback;
  const colour = canvas.fillStyle;
  const [red, green, blue] = [1, 3, 5].map((place) => parseInt(colour.slice(place, place + 2), 16));
  const lightness = 0.3 * red + 0.59 * green + 0.11 * blue;
  return { colour, ink: lightness < 135 ? "#fff" : FONT.color, edge: lightness > 235 ? "#aab1c0" : "#fff" };
}

// Neighbouring families get far-apart hues. Red is kept for lateness.
function familyColour(place) {
  const hue = 35 + (((place * 0.381966 + 0.6) % 1) * 280);
  return `hsl(${Math.round(hue)}, 52%, ${[78, 70, 85][place % 3]}%)`;
}

function barTrace(style) {
  return { type: "bar", orientation: "h", base: [], x: [], y: [], hovertext: [], customdata: [],
    hoverinfo: "text", width: BAR_HEIGHT, textposition: "none", ...style };
}

function addBar(trace, bar, place, shortest) {
  trace.base.push(toReading(bar.start));
  trace.x.push(Math.max(bar.end - bar.start, shortest));
  trace.y.push(place);
}

function hoverText(bar, row) {
  const lines = [bar.line, `${CLOCK.format(bar.start)} – ${CLOCK.format(bar.end)}`, ...bar.subject.lines];
  return [`<b>${plain(bar.subject.name)} · ${plain(row.name)}</b>`, ...lines.map(plain)].join("<br>");
}

// `view` has the times (`from`, `to`), the rows (`first`, `last`), and the pixels of each.
export function tracesInView(rows, view, isPicked, chosen) {
  const perPixel = (view.to - view.from) / view.width;
  const isRoomy = view.rowHeight >= 14;
  const work = barTrace({ marker: { color: [], line: { color: [], width: [] } } });
  const late = barTrace({ width: 0.16, offset: BAR_HEIGHT / 2 - 0.16, hoverinfo: "skip", marker: { color: "#c4261a" } });
  const hatch = { shape: "/", size: 5, solidity: 0.25, fgcolor: "#596277", bgcolor: "#fff", fgopacity: 1 };
  const setups = barTrace({ marker: { color: "#fff", pattern: hatch, line: { color: "#aab1c0", width: 0.5 } } });
  const shortSetups = barTrace({ marker: { color: "#394256" } });
  const pauses = barTrace({ width: 1, hoverinfo: "skip", marker: { color: "rgba(222, 225, 233, 0.8)" } });
  const actual = barTrace({ width: 0.2, offset: -0.46, marker: { color: FONT.color, line: { color: "#fff", width: 0.5 } } });
  const stripes = { ...hatch, shape: "\\", fgcolor: "#c4261a", bgcolor: "rgba(255, 255, 255, 0.6)" };
  const down = barTrace({ marker: { color: "rgba(255, 255, 255, 0.6)", pattern: stripes, line: { color: "#c4261a", width: 1 } } });
  const pins = { mode: "markers", x: [], y: [], hoverinfo: "skip", marker: { symbol: [], size: 9, color: FONT.color, line: { color: "#fff", width: 1 } } };
  const labels = { mode: "text", x: [], y: [], text: [], hoverinfo: "skip", textfont: { ...FONT, size: 11, color: [] } };
  const isInView = (bar) => bar.end >= view.from && bar.start <= view.to;

  for (let place = view.first; place <= view.last; place++) {
    const row = rows[place];
    for (const pause of row.pauses.filter(isInView)) {
      if (pause.end - pause.start > perPixel) addBar(pauses, pause, place, 0);
    }
    for (const bar of row.bars.filter(isInView)) {
      const isWork = bar.kind === WORK || bar.kind === LATE_WORK;
      const picked = isPicked(bar.subject, row);
      if (!isWork && !picked) continue;
      const trace = { [SETUP]: setups, [SHORT_SETUP]: shortSetups, [ACTUAL]: actual, [DOWN]: down }[bar.kind] ?? work;
      addBar(trace, bar, place, 1.5 * perPixel);
      trace.hovertext.push(hoverText(bar, row));
      trace.customdata.push(bar.subject.name);
      if (!isWork) continue;
      work.marker.color.push(picked ? bar.subject.colour : DIMMED);
      const isChosen = bar.id === chosen && chosen !== undefined;
      work.marker.line.color.push(isChosen ? FONT.color : picked ? bar.subject.edge : "#fff");
      work.marker.line.width.push(isChosen ? 2.5 : isRoomy ? 1 : 0);
      if (bar.pin) {
        pins.x.push(toReading(Math.min(bar.start + 7 * perPixel, (bar.start + bar.end) / 2)));
        pins.y.push(place);
        pins.marker.symbol.push(PIN_MARKS[bar.pin]);
      }
      if (picked && bar.kind === LATE_WORK) addBar(late, bar, place, 1.5 * perPixel);
      const [from, to] = [Math.max(bar.start, view.from), Math.min(bar.end, view.to)];
      const name = (bar.kind === LATE_WORK ? "! " : "") + bar.subject.name;
      const fits = (text) => (to - from) / perPixel > text.length * LETTER_PIXELS + 2;
      const label = [bar.note ? `${name} · ${bar.note}` : name, name].find(fits);
      if (isRoomy && picked && label) {
        labels.x.push(toReading((from + to) / 2));
        labels.y.push(place);
        labels.textfont.color.push(bar.subject.ink);
        labels.text.push(plain(label));
      }
    }
  }
  return [work, late, setups, shortSetups, pauses, down, actual, pins, labels];
}
