// A short message in the corner of the page.

const MILLISECONDS = 8000;
let timer;

export function toast(text) {
  const box = document.getElementById("toast");
  box.textContent = text;
  clearTimeout(timer);
  timer = setTimeout(() => (box.textContent = ""), MILLISECONDS);
}
