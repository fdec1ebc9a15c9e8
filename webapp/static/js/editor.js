// The editor: each line is saved as the reader leaves it, and keys do the rest.

import { frame } from "./framing.js";
import { setUpTools } from "./tools.js";
import { Viewer, contains } from "./viewer.js";

const form = document.querySelector(".editor");
const rows = () => [...form.querySelectorAll(".line-row")];
const fieldOf = (row) => row.querySelector("textarea");
const faultOf = (row) => row.querySelector(".line-fault");
const spaced = (text) => text.trim().split(/\s+/).join(" ");

/** By row: its line's `id`, its `saved` text and, while it is still to be added, a `side`. */
const states = new WeakMap();
let saving = Promise.resolve();
let waiting = 0;

rows().forEach(setUpRow);
const showInPrint = setUpViewer();
setUpKeys();
setUpButtons();
form.addEventListener("focusin", ({ target }) => showInPrint(target.closest(".line-row")));
form.addEventListener("focusout", ({ target }) => {
  if (target.matches("textarea")) save(target.closest(".line-row"));
});
addEventListener("beforeunload", (event) => {
  if (waiting || rows().some(isUnsaved)) event.preventDefault();
});
const opening = form.querySelector("[autofocus]") ?? form.querySelector("[data-box] textarea");
// On a phone, the keyboard would hide the page before it has been seen.
if (matchMedia("(pointer: fine)").matches) opening?.focus({ preventScroll: !opening.autofocus });

/** Record a row's state, and replace its input with a textarea, so that a long line wraps. */
function setUpRow(row) {
  const input = row.querySelector("input:not([type=hidden])");
  const field = document.createElement("textarea");
  for (const { name, value } of input.attributes) field.setAttribute(name, value);
  Object.assign(field, { rows: 1, value: input.value });
  input.replaceWith(field);
  const [kind, id] = field.name.split("-");
  states.set(row, {
    id,
    side: { before: -1, after: 1 }[kind] ?? 0,
    saved: row.querySelector("[type=hidden]")?.value ?? "",
    isConflict: Boolean(faultOf(row).textContent),
  });
  field.addEventListener("input", () => refresh(row));
  for (const control of row.querySelectorAll("button, a")) control.tabIndex = -1;
  refresh(row);
}

function isUnsaved(row) {
  return spaced(fieldOf(row).value) !== spaced(states.get(row).saved);
}

/** Resize a row's field to its text, and enable only the guesses that still apply. */
function refresh(row) {
  const field = fieldOf(row);
  if (!CSS.supports("field-sizing", "content")) {
    field.rows = 1;
    while (field.scrollHeight > field.clientHeight + 2 && field.rows < 12) field.rows += 1;
  }
  const guesses = [...row.querySelectorAll("[name=guess]")];
  for (const guess of guesses) {
    // The same words may stand later in the line too, and be right there.
    const alike = guesses.filter((other) => other.value === guess.value).length;
    const right = Math.max(timesIn(row.dataset.original, guess) - alike, 0);
    guess.disabled = guess.matches(".passed") || timesIn(field.value, guess) <= right;
  }
  row.querySelector(".offered")?.classList.remove("offered");
  row.querySelector("[name=guess]:enabled")?.classList.add("offered");
}

/** Count how often a guess's misread words occur in a text, as whole words. */
function timesIn(text, guess) {
  const padded = (words) => ` ${spaced(words).replaceAll(" ", "  ")} `;
  return padded(text).split(padded(guess.value.split("\t")[1])).length - 1;
}

/** Return the text with the first occurrence of a guess's misread words corrected. */
function withGuess(text, guess) {
  const [, misread, reading] = guess.value.split("\t");
  const padded = ` ${spaced(text)} `;
  return spaced(padded.replace(` ${misread} `, () => ` ${reading} `));
}

/** Set a row's text as if it were typed, so that the browser's own undo takes it back. */
function type(row, text) {
  const field = fieldOf(row);
  field.focus();
  field.select();
  if (!document.execCommand(text ? "insertText" : "delete", false, text)) field.value = text;
  refresh(row);
}

// Saving

/**
 * Queue a row to be saved.
 * Saves go one at a time, since a new line is placed by the id of the one before it.
 * Another reader's text is replaced only by one who has been shown it, and `insists`.
 */
function save(row, insists = false) {
  // A save that is under way may yet make this line differ from what is stored.
  if (!isUnsaved(row) && !waiting && !faultOf(row).textContent) return;
  waiting += 1;
  saving = saving.then(async () => {
    const state = states.get(row);
    if (!isUnsaved(row)) [faultOf(row).textContent, state.isConflict] = ["", false];
    else if (insists || !state.isConflict) await send(row);
    waiting -= 1;
    showStatus();
  });
  showStatus();
}

/** Post one row to the server, and show any conflict or error beside it. */
async function send(row) {
  const [state, field] = [states.get(row), fieldOf(row)];
  const typed = field.value;
  let fault = "";
  try {
    const body = JSON.stringify({ ...placeOf(row), was: state.saved, text: typed });
    let response = await post(body);
    if (response.status === 403 && (await renewToken())) response = await post(body);
    const answer = await response.json();
    state.isConflict = response.status === 409;
    if (answer.error) {
      fault = answer.error.message;
    } else {
      Object.assign(state, { id: answer.id, side: 0, saved: answer.text });
      if (state.isConflict) fault = form.dataset.conflict.replace("{}", () => answer.text);
      row.classList.toggle("changed", answer.text !== row.dataset.original);
      followHeading(answer.heading);
    }
  } catch {
    fault = form.dataset.unreachable;
  }
  faultOf(row).textContent = fault;
}

function post(body) {
  const token = form.elements.csrf_token.value;
  const headers = { "Content-Type": "application/json", "X-CSRFToken": token };
  return fetch(form.action, { method: "POST", keepalive: true, headers, body });
}

/** Fetch a new CSRF token, as after signing in again in another tab. A reload would lose lines. */
async function renewToken() {
  const html = await (await fetch(form.action)).text();
  const page = new DOMParser().parseFromString(html, "text/html");
  const token = page.querySelector("[name=csrf_token]")?.value;
  for (const field of token ? document.getElementsByName("csrf_token") : []) field.value = token;
  return Boolean(token);
}

/** Return which line a row is or, for a new line, which saved line it goes beside. */
function placeOf(row) {
  const { id, side } = states.get(row);
  if (!side) return { id };
  const earlier = rows().slice(0, rows().indexOf(row));
  const above = earlier.map((other) => states.get(other)).findLast((state) => !state.side);
  return above && above.id !== "heading" ? { id: above.id, side: 1 } : { id, side };
}

/** Show the heading as now saved. One that only repeats the first lines changes with them. */
function followHeading(heading) {
  const row = form.querySelector(".heading-row");
  if (!row || isUnsaved(row)) return;
  states.get(row).saved = heading;
  // Setting a value moves the cursor, and a space may just have been typed.
  if (isUnsaved(row)) fieldOf(row).value = heading;
  row.classList.toggle("changed", heading !== row.dataset.original);
  refresh(row);
}

function showStatus() {
  const hasFault = form.querySelector(".line-fault:not(:empty)");
  const status = waiting ? "saving" : hasFault ? "unsaved" : "saved";
  const output = form.querySelector("output");
  output.value = form.dataset[status];
  output.className = status;
}

// Moving about

function goTo(row) {
  const field = fieldOf(row);
  field.focus({ preventScroll: true });
  field.setSelectionRange(field.value.length, field.value.length);
  row.scrollIntoView({ block: "nearest" });
}

function saveAndGoOn(row) {
  const next = rows()[rows().indexOf(row) + 1];
  if (states.get(row).isConflict) save(row, true);
  // Leaving the field saves it.
  if (next) goTo(next);
  else form.querySelector("[data-onward]").focus();
}

/** Insert an empty row before (-1) or after (1) another, and put the cursor in it. */
function addRow(beside, side) {
  const row = form.querySelector("template").content.firstElementChild.cloneNode(true);
  beside.insertAdjacentElement(side > 0 ? "afterend" : "beforebegin", row);
  setUpRow(row);
  Object.assign(states.get(row), { id: states.get(beside).id, side });
  goTo(row);
}

function setUpKeys() {
  form.addEventListener("keydown", (event) => {
    const row = event.target.matches("textarea") && event.target.closest(".line-row");
    if (!row || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
    const guess = row.querySelector(".offered");
    const neighbour = (step) => rows()[rows().indexOf(row) + step];
    const action = {
      Enter: () => saveAndGoOn(row),
      ShiftEnter: () => row.matches(".heading-row") || addRow(row, 1),
      Tab: guess && (() => guess.click()),
      Escape: () => {
        guess?.classList.add("passed");
        refresh(row);
      },
      ArrowDown: neighbour(1) && (() => goTo(neighbour(1))),
      ArrowUp: neighbour(-1) && (() => goTo(neighbour(-1))),
    }[(event.shiftKey ? "Shift" : "") + event.key];
    if (!action) return;
    event.preventDefault();
    action();
  });
  // A phone's keyboard may send no key.
  form.addEventListener("beforeinput", (event) => {
    if (event.inputType !== "insertLineBreak") return;
    event.preventDefault();
    saveAndGoOn(event.target.closest(".line-row"));
  });
}

function setUpButtons() {
  // The field keeps the focus, and a phone its keyboard.
  form.addEventListener("mousedown", (event) => {
    if (event.target.closest(".line-row :is(button, img)")) event.preventDefault();
  });
  form.addEventListener("click", (event) => {
    const row = event.target.closest(".line-row");
    const control = event.target.closest("button, img");
    if (!row || !control) return;
    event.preventDefault();
    if (control.name === "guess") type(row, withGuess(fieldOf(row).value, control));
    else if (control.name === "add") addRow(row, control.value.startsWith("after") ? 1 : -1);
    else if (control.matches("[data-revert]")) type(row, row.dataset.original);
    else goTo(row);
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    for (const row of rows()) save(row);
    await saving;
    const unsaved = rows().find(isUnsaved);
    if (unsaved) return goTo(unsaved);
    const { name, value } = event.submitter;
    location.href = name === "start" ? withStart(value) : form.dataset.article;
  });
}

/** Return the editor's address for the page of lines that begins at `start`. */
function withStart(start) {
  const url = new URL(form.action);
  url.searchParams.set("start", start);
  return url;
}

// The page beside the lines, where there is room for it

/** Return a function that shows a row's line in the viewer, which opens on first use. */
function setUpViewer() {
  const element = document.querySelector(".viewer");
  const wide = matchMedia("(width >= 56rem)");
  let viewer = null;
  const boxOfRow = (row) => {
    const [x, y, width, height] = row.dataset.box.split(" ").map(Number);
    return { x, y, width, height };
  };
  const printed = () => rows().filter((row) => row.dataset.box && boxOfRow(row).width);
  const sizes = printed().map((row) => Math.min(boxOfRow(row).width, boxOfRow(row).height));
  const typeSize = sizes.sort((a, b) => a - b)[sizes.length >> 1];

  const open = () => {
    viewer = new Viewer(element);
    setUpTools(viewer);
    viewer.addEventListener("choose", ({ detail }) => {
      const onPage = printed().filter((row) => row.dataset.page === viewer.pageLayer.dataset.page);
      const row = onPage.find((line) => contains(boxOfRow(line), detail));
      if (row) goTo(row);
    });
  };

  const show = async (row) => {
    if (!element || !wide.matches || !printed().includes(row)) return;
    if (!viewer) open();
    const box = boxOfRow(row);
    const turned = await viewer.turnTo(row.dataset.page);
    const marker = viewer.pageLayer.querySelector("rect.pointed");
    for (const name in box) marker.setAttribute(name, box[name]);
    if (turned || !viewer.shows(box)) frame(viewer, box, box, typeSize, turned);
  };
  wide.addEventListener("change", () => show(printed()[0]));
  show(printed()[0]);
  return show;
}
