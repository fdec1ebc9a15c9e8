// Lets a checker mark the sample by keyboard, keeps the marks in the browser, and saves them as CSV.
// Each sampled item has a form, and a "criterion" is one fieldset of radio buttons in that form.
"use strict";

const HEADINGS = JSON.parse(document.currentScript.dataset.headings);
const MARKS_BY_KEY = { p: "pass", f: "fail", s: "n/a" };

const criteriaOf = (element) => [...element.querySelectorAll("fieldset")];
const markOf = (criterion) => criterion.querySelector(":checked")?.value ?? "";
const isUnmarked = (criterion) => !markOf(criterion);

function setMark(criterion, mark) {
  for (const input of criterion.elements) input.checked = input.value === mark;
}

// Focuses a criterion, first scrolling to its item if the focus was in another.
function goTo(criterion) {
  if (!criterion) return;
  const arriving = !criterion.form.contains(document.activeElement);
  if (arriving) criterion.closest("article").scrollIntoView();
  (criterion.querySelector(":checked") ?? criterion.elements[0]).focus({ preventScroll: arriving });
}

// Returns the local date as YYYY-MM-DD.
function today() {
  const now = new Date();
  return new Date(now - now.getTimezoneOffset() * 60000).toISOString().slice(0, 10);
}

// The apostrophe keeps a spreadsheet from running a heading or a note as a formula.
const csvCell = (text) => `"${text.replace(/^(?=\s*[=+@-])/, "'").replaceAll('"', '""')}"`;

// The sample of one delivery.
class Sample {
  constructor(section) {
    this.section = section;
    this.name = section.dataset.sample;
    this.forms = [...section.querySelectorAll("form")];
    this.criteria = criteriaOf(section);
    this.hasUnsavedMarks = false; // marks that are neither in the browser's storage nor in a file
    section.addEventListener("input", (event) => this.store(event.target.form));
    section.addEventListener("submit", (event) => {
      event.preventDefault();
      this.goToItem(event.target, 1);
    });
    section.querySelector(".next").addEventListener("click", () => this.goToUnmarked());
    section.querySelector(".save").addEventListener("click", () => this.save());
    addEventListener("storage", () => this.restore()); // the report is open in another tab too
    addEventListener("beforeunload", (event) => this.hasUnsavedMarks && event.preventDefault());
    this.restore();
  }

  storageKeyOf(form) {
    return `backnumber marks ${this.section.dataset.key} ${form.dataset.item}`;
  }

  // Writes an item's marks to the browser's storage.
  store(form) {
    form.dataset.date = today();
    const marks = criteriaOf(form).map(markOf);
    const record = { marks, note: form.elements.note.value, date: form.dataset.date };
    try {
      localStorage.setItem(this.storageKeyOf(form), JSON.stringify(record));
    } catch {
      this.hasUnsavedMarks = true;
    }
    this.showProgress();
  }

  // Fills in every form from the browser's storage.
  restore() {
    for (const form of this.forms) {
      try {
        const { marks, note, date } = JSON.parse(localStorage.getItem(this.storageKeyOf(form)));
        criteriaOf(form).forEach((criterion, index) => setMark(criterion, marks[index]));
        form.elements.note.value = note;
        form.dataset.date = date;
      } catch {
        // Nothing was kept for this item, or the browser allows no storage.
      }
    }
    this.showProgress();
  }

  showProgress() {
    const done = this.forms.filter((form) => !criteriaOf(form).some(isUnmarked)).length;
    const risk = this.hasUnsavedMarks ? ". This browser cannot keep the marks: save before you leave." : "";
    this.section.querySelector("output").value = `${done} of ${this.forms.length} items marked${risk}`;
  }

  goToItem(form, step) {
    goTo(this.forms[this.forms.indexOf(form) + step]?.querySelector("fieldset"));
  }

  // Goes to the next unmarked criterion, wrapping round, or to the Save button if none is left.
  goToUnmarked(after) {
    const later = this.criteria.slice(this.criteria.indexOf(after) + 1);
    const next = later.find(isUnmarked) ?? this.criteria.find(isUnmarked);
    if (next) goTo(next);
    else this.section.querySelector(".save").focus();
  }

  // Acts on a key press, and returns whether the key is one of the shortcuts.
  press(key, criterion) {
    if (key === "j" || key === "k") {
      if (criterion) this.goToItem(criterion.form, key === "j" ? 1 : -1);
      else goTo(this.criteria.find(isUnmarked) ?? this.criteria[0]);
    } else if (criterion && key === "a") {
      for (const other of criteriaOf(criterion.form).filter(isUnmarked)) setMark(other, "pass");
      this.store(criterion.form);
      this.goToUnmarked(criterion);
    } else if (criterion && key in MARKS_BY_KEY) {
      setMark(criterion, MARKS_BY_KEY[key]);
      this.store(criterion.form);
      const next = this.criteria[this.criteria.indexOf(criterion) + 1];
      if (next) goTo(next);
      else this.goToUnmarked();
    } else {
      return false;
    }
    return true;
  }

  // Returns an item's cells for the CSV file, in the order of HEADINGS.
  row(form) {
    const cells = {
      Sample: this.name,
      Item: form.dataset.item,
      Description: form.dataset.description,
      Note: form.elements.note.value,
      Marked: form.dataset.date && `on ${form.dataset.date}`,
    };
    for (const criterion of criteriaOf(form)) cells[criterion.name] = markOf(criterion);
    return HEADINGS.map((heading) => cells[heading] ?? "");
  }

  save() {
    const rows = [HEADINGS, ...this.forms.map((form) => this.row(form))];
    const lines = rows.map((row) => row.map(csvCell).join(",") + "\r\n");
    const link = document.createElement("a");
    // Excel reads UTF-8 only after a byte-order mark.
    link.href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" }));
    link.download = `${this.name.replace(/ \(seed -?\d+\)$/, "")}-marks.csv`;
    link.click();
    this.hasUnsavedMarks = false;
  }
}

const samples = [...document.querySelectorAll(".sample")].map((section) => new Sample(section));

addEventListener("keydown", (event) => {
  const { target } = event;
  // A key that is held down must not pass items that nobody has seen.
  if (event.ctrlKey || event.metaKey || event.altKey || event.repeat || target.name === "note") return;
  const sample = samples.find(({ section }) => section.contains(target)) ?? samples[0];
  if (sample?.press(event.key.toLowerCase(), target.closest("fieldset"))) event.preventDefault();
});
