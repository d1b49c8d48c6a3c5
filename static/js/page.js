// What every page does: menus, confirmations, and messages when a request fails.

const TOAST_MILLISECONDS = 5000;
let toastTimer;

function toast(text) {
  const box = document.getElementById("toast");
  box.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (box.textContent = ""), TOAST_MILLISECONDS);
}

document.addEventListener("click", (event) => {
  const asking = event.target.closest("[data-confirm]");
  if (asking && !confirm(asking.dataset.confirm)) event.preventDefault();

  const menu = event.target.closest(".menu");
  menu?.setAttribute("aria-expanded", menu.getAttribute("aria-expanded") !== "true");

  for (const dropdown of document.querySelectorAll(".dropdown[open]")) {
    if (!dropdown.querySelector("summary").contains(event.target)) dropdown.open = false;
  }
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") document.querySelector(".dropdown[open]")?.removeAttribute("open");
});

document.addEventListener("input", (event) => {
  event.target.closest("form[data-guarded]")?.setAttribute("data-changed", "");
});
document.addEventListener("submit", (event) => {
  if (!event.defaultPrevented) event.target.removeAttribute("data-changed");
});
window.addEventListener("beforeunload", (event) => {
  if (document.querySelector("form[data-changed]")) event.preventDefault();
});

document.addEventListener("htmx:sendError", () => toast(document.body.dataset.offline));
document.addEventListener("htmx:responseError", () => toast(document.body.dataset.refused));
document.addEventListener("rows-saved", (event) => toast(event.detail.text));

const zone = document.querySelector("[data-browser-zone]");
if (zone && !document.querySelector(".field .error")) {
  zone.value = Intl.DateTimeFormat().resolvedOptions().timeZone;
}
