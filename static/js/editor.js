// The table editor: one form at a time opens under its row, and rows can be chosen for deletion.

const listing = document.getElementById("listing");
const openForm = () => listing.querySelector("tr.editing form");

function closeForm() {
  const row = openForm()?.closest("tr");
  const opener = row?.previousElementSibling?.querySelector("[data-edit]");
  row?.remove();
  return opener ?? document.getElementById("add-row");
}

function mayDiscard() {
  return !openForm()?.hasAttribute("data-changed") || confirm(listing.dataset.discard);
}

function showSelection() {
  const count = listing.querySelectorAll("input[name=row]:checked").length;
  document.getElementById("deletion").hidden = count === 0;
  document.getElementById("chosen-count").textContent = count;
}

listing.addEventListener("click", (event) => {
  if (event.target.closest("[data-cancel]")) closeForm().focus();
  const isOnControl = event.target.closest("a, button, input, .tight");
  if (!isOnControl && getSelection().isCollapsed) {
    event.target.closest("tr[id]")?.querySelector("[data-edit]")?.click();
  }
});

listing.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && openForm() && mayDiscard()) closeForm().focus();
});

listing.addEventListener("change", (event) => {
  if (event.target.id === "choose-all") {
    for (const box of listing.querySelectorAll("input[name=row]")) box.checked = event.target.checked;
  }
  if (event.target.type === "checkbox") showSelection();
});

// Any other request would replace the open form or open a second one.
document.addEventListener("htmx:beforeRequest", (event) => {
  if (event.detail.elt === openForm()) return;
  if (mayDiscard()) closeForm();
  else event.preventDefault();
});

// Blank filters would only clutter the address.
document.getElementById("query").addEventListener("htmx:configRequest", (event) => {
  for (const [name, value] of [...event.detail.formData]) {
    if (value === "") event.detail.formData.delete(name);
  }
});

document.addEventListener("htmx:load", (event) => {
  if (!event.target.matches("tr.editing")) return;
  event.target.scrollIntoView({ block: "nearest" });
  const faulty = event.target.querySelector("[aria-invalid=true]");
  (faulty ?? event.target.querySelector("input:not([type=hidden]), select")).focus();
});

document.addEventListener("rows-saved", async (event) => {
  const { id, isNew, again } = event.detail;
  closeForm();
  const address = new URL(location.href);
  if (isNew && !address.searchParams.get("sort")) address.searchParams.set("page", "last");
  history.replaceState(history.state, "", address);
  await htmx.ajax("GET", address.href, { source: listing, target: listing });
  const row = document.getElementById(`row-${id}`);
  row?.classList.add("saved");
  if (again) document.getElementById("add-row").click();
  else row?.querySelector("[data-edit]").focus();
});
