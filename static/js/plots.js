// What the Plotly charts share.

export const CONFIG = { displayModeBar: false, responsive: true, doubleClick: false, showTips: false };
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
