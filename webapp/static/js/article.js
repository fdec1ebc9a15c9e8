// The article page: keeps the text and the picture of the print in step with each other.

import { across, below, frame, middle, union } from "./framing.js";
import { setUpStepper, setUpTools } from "./tools.js";
import { Viewer, boxOf, contains } from "./viewer.js";

const SIDE_BY_SIDE = matchMedia("(width >= 56rem)");
const HOVER_PAUSE = 300;
const NUDGE = 60;

const lines = new Map(
  [...document.querySelectorAll(".line[data-box]")].map((element) => {
    const [x, y, width, height] = element.dataset.box.split(" ").map(Number);
    const { page } = element.closest("[data-page]").dataset;
    return [element, { element, page, box: { x, y, width, height } }];
  }),
);

const frameElement = document.querySelector(".viewer");
const viewer = frameElement && new Viewer(frameElement);
let pointed = null;

setUpPrintAndCopy();
if (viewer) {
  setUpTools(viewer);
  setUpLines();
  if (viewer.pages.length > 1) setUpPageButtons();
  const showFirstHit = setUpStepper(showHit);
  if (showFirstHit) showFirstHit();
  else showStart(viewer.pages[0].dataset.page);
} else {
  setUpStepper(({ mark }) => mark?.scrollIntoView({ block: "center" }));
}

/** Bring a match into view, both in the text and on the page. */
async function showHit({ rects, mark, opening }) {
  if (!opening && (SIDE_BY_SIDE.matches || frameElement.matches(".pinned"))) {
    mark?.scrollIntoView({ block: "nearest" });
  }
  if (!rects.length) {
    const holder = mark?.closest("[data-page]") ?? viewer.pages[0];
    return showStart(holder.dataset.page);
  }
  const turned = await viewer.turnTo(rects[0].closest(".viewer-page").dataset.page);
  const box = boxOf(rects[0]);
  const column = zones().find((zone) => contains(zone, middle(box))) ?? box;
  const inLine = zones().filter((zone) => contains(zone, { x: middle(box).x, y: zone.y }));
  frame(viewer, box, column, lineHeight(), turned, union([box, ...inLine]).y);
}

/** Show where the article begins on a page. */
async function showStart(page) {
  const turned = await viewer.turnTo(page);
  const [first] = zones();
  if (!first) return;
  const whole = union(zones());
  const fits = whole.width <= across(viewer, whole.width, lineHeight());
  const shown = fits ? whole : { ...first, height: Infinity };
  const width = Math.max(across(viewer, shown.width, lineHeight()), shown.width * 1.05);
  viewer.centreOn(
    middle(shown).x,
    Math.min(middle(shown).y, below(viewer, shown.y, width)),
    width,
    turned,
  );
}

/** Return the boxes of the article's zones on the page that is shown. */
function zones() {
  const { page } = viewer.pageLayer.dataset;
  return [...frameElement.querySelectorAll(`[data-page="${page}"] .zones rect`)].map(boxOf);
}

/** Return the article's lines on the page that is shown. */
function linesInView() {
  return [...lines.values()].filter((line) => line.page === viewer.pageLayer.dataset.page);
}

/** Return the median height of those lines, or a guess from the page's width. */
function lineHeight() {
  const heights = linesInView()
    .map((line) => line.box.height)
    .sort((a, b) => a - b);
  return heights[heights.length >> 1] || viewer.pageWidth / 140;
}

/** Mark one line in both the text and the print, or none if `line` is null. */
function point(line) {
  pointed?.element.classList.remove("pointed");
  line?.element.classList.add("pointed");
  pointed = line;
  for (const rect of frameElement.querySelectorAll("rect.pointed")) {
    const here = line && rect.closest(".viewer-page").dataset.page === line.page;
    for (const name of ["x", "y", "width", "height"])
      rect.setAttribute(name, here ? line.box[name] : 0);
  }
}

/** Bring a line into view on the page. With `always`, zoom to it even if it is in sight. */
async function showLine(line, always = false) {
  const turned = await viewer.turnTo(line.page);
  if (turned || always) {
    frame(viewer, line.box, line.box, lineHeight(), turned);
  } else if (!viewer.shows(line.box)) {
    const column = zones().find((zone) => contains(zone, middle(line.box))) ?? line.box;
    viewer.centreOn(
      middle(column.width < 2 * line.box.width ? column : line.box).x,
      middle(line.box).y,
    );
  }
}

/** On a phone, fix the viewer at the top of the screen, or it would scroll out of sight. */
function pin() {
  frameElement.classList.toggle("pinned", !SIDE_BY_SIDE.matches);
}

/** Make pointing at a line, in the text or in the print, show it on the other side. */
function setUpLines() {
  const text = document.querySelector(".transcript");
  const lineOf = (event) => lines.get(event.target.closest(".line"));
  const lineAt = ({ detail }) => linesInView().find((line) => contains(line.box, detail));
  // The other side follows only where the pointer rests, not everywhere that it crosses.
  let pause;
  const afterPause = (follow) => {
    clearTimeout(pause);
    pause = setTimeout(follow, HOVER_PAUSE);
  };

  // The click that opened the article leaves the pointer here: a nudge must not lose the hit.
  let first = null;
  let travelled = false;

  addEventListener(
    "pointermove",
    (event) => {
      first ??= event;
      travelled ||= Math.hypot(event.x - first.x, event.y - first.y) > NUDGE;
    },
    { capture: true },
  );

  text.addEventListener("pointermove", (event) => {
    const line = lineOf(event);
    if (event.pointerType !== "mouse" || !line || line === pointed) return;
    point(line);
    if (travelled) afterPause(() => showLine(line));
  });
  for (const side of [text, frameElement]) {
    side.addEventListener("pointerleave", (event) => {
      clearTimeout(pause);
      if (event.pointerType === "mouse") point(null);
    });
  }
  text.addEventListener("click", (event) => {
    const line = lineOf(event);
    if (!line || !getSelection().isCollapsed) return;
    pin();
    point(line);
    line.element.scrollIntoView({ block: "nearest" });
    showLine(line, true);
  });
  frameElement.querySelector('[data-tool="remove"]').addEventListener("click", () => {
    frameElement.classList.remove("pinned");
    point(null);
  });

  viewer.addEventListener("point", (event) => {
    const line = lineAt(event);
    if (line === pointed) return;
    point(line);
    afterPause(() => SIDE_BY_SIDE.matches && line?.element.scrollIntoView({ block: "nearest" }));
  });
  viewer.addEventListener("choose", (event) => {
    const line = lineAt(event);
    point(line);
    // Off the text, a click moves the page, for those who cannot drag.
    if (!line) return viewer.centreOn(event.detail.x, event.detail.y);
    pin();
    line.element.scrollIntoView({ block: "nearest" });
  });
}

/** Add the buttons and links that turn to the article's other pages. */
function setUpPageButtons() {
  const turnButton = (words, pageLayer) => {
    const button = Object.assign(document.createElement("button"), { className: "button" });
    button.textContent = words;
    button.addEventListener("click", () => {
      frameElement.querySelector(".openseadragon-canvas").focus({ preventScroll: true });
      showStart(pageLayer.dataset.page);
    });
    return button;
  };
  viewer.addEventListener("turn", () => {
    const place = viewer.pages.indexOf(viewer.pageLayer);
    const [before, after] = [viewer.pages[place - 1], viewer.pages[place + 1]];
    const buttons = [
      before && turnButton(before.dataset.backTo, before),
      after && turnButton(after.dataset.continuedOn, after),
    ];
    frameElement.querySelector(".page-buttons").replaceChildren(...buttons.filter(Boolean));
  });
  for (const link of document.querySelectorAll("[data-turn]")) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      pin();
      showStart(link.dataset.turn);
    });
  }
}

function setUpPrintAndCopy() {
  document.querySelector("[data-print]").addEventListener("click", () => print());
  const copy = document.querySelector("[data-copy]");
  copy.addEventListener("click", async () => {
    const citation = document.querySelector(copy.dataset.copy);
    try {
      await navigator.clipboard.writeText(citation.textContent);
      copy.textContent = copy.dataset.copied;
    } catch {
      // There is no clipboard without HTTPS.
      getSelection().selectAllChildren(citation);
      copy.textContent = copy.dataset.selected;
    }
  });
}
