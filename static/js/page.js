// What every page does: menus, confirmations, and messages when a request fails.
import "./dates.js";
import { toast } from "./toast.js";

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

// Part of a page can be replaced with no warning from the browser.
document.addEventListener("htmx:confirm", (event) => {
  const typed = event.detail.target.querySelector("form[data-changed][data-discard]");
  if (typed && typed !== event.detail.elt && !confirm(typed.dataset.discard)) event.preventDefault();
});

// Signing in again renews the token, so it is read when it is needed, not when the page was made.
const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
document.addEventListener("htmx:configRequest", (event) => (event.detail.headers["X-CSRFToken"] = csrfToken()));
document.addEventListener("formdata", ({ formData }) => {
  if (formData.has("csrfmiddlewaretoken") && csrfToken()) formData.set("csrfmiddlewaretoken", csrfToken());
});

// htmx sends the form's last-clicked button, which is another or none once a request has had to wait.
document.addEventListener("htmx:configRequest", ({ detail }) => {
  const button = detail.triggeringEvent?.submitter;
  if (button?.name) detail.formData.set(button.name, button.value);
});

const texts = document.body.dataset;
document.addEventListener("htmx:sendError", ({ detail }) => {
  toast(detail.requestConfig.verb === "get" ? texts.offline : texts.unsaved);
});
document.addEventListener("htmx:responseError", ({ detail }) => {
  toast(detail.xhr.status === 401 ? texts.signedOut : texts.refused);
});
// A poll would go on while the next page loads, and each answer would start the loading again.
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.xhr.getResponseHeader("HX-Redirect")) detail.elt.setAttribute("hx-disable", "");
});
document.addEventListener("rows-saved", (event) => toast(event.detail.text));

// A table with no link or field in it could otherwise not be scrolled by keyboard.
function letTablesScroll() {
  for (const sheet of document.querySelectorAll(".sheet:not(:has(a, button, input))")) sheet.tabIndex = 0;
}
letTablesScroll();
document.addEventListener("htmx:afterSettle", letTablesScroll);

document.querySelector("[data-select-all]")?.select();

const zone = document.querySelector("[data-browser-zone]");
if (zone && !document.querySelector(".field .error")) {
  zone.value = Intl.DateTimeFormat().resolvedOptions().timeZone;
}

document.querySelector("#sidebar [aria-current]")?.scrollIntoView({ block: "nearest" });
