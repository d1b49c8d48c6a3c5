// What the Plotly charts share.

// Plotly knows only English names of days and months, and the browser knows every language's.
const LANGUAGE = document.documentElement.lang;
function calendarNames(count, dateOf, style) {
  const format = new Intl.DateTimeFormat(LANGUAGE, style);
  return Array.from({ length: count }, (_, place) => format.format(dateOf(place)).replace(/\.$/, ""));
}
const weekdays = (weekday) => calendarNames(7, (place) => new Date(2023, 0, 1 + place), { weekday }); // from a Sunday
const months = (month) => calendarNames(12, (place) => new Date(2023, place), { month });
const NAMES = { days: weekdays("long"), shortDays: weekdays("short"), months: months("long"), shortMonths: months("short") };

export const CONFIG = {
  displayModeBar: false, responsive: true, doubleClick: false, showTips: false,
  locale: LANGUAGE, locales: { [LANGUAGE]: { format: NAMES } },
};
export const FONT = { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#1d2433" };
export const GRID = "#e8eaf0";
export const HOVER = { bgcolor: "#fff", bordercolor: "#b9c0cf", font: FONT, align: "left" };

// Plotly reads markup in labels, and users' names must stay text.
export function plain(text) {
  return String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export async function showChart(section, source, draw) {
  try {
    const response = await fetch(source);
    const chart = await draw(await response.json());
    section.dataset.drawn = "";
    return chart;
  } catch (error) {
    section.textContent = section.dataset.failed;
    throw error;
  }
}
