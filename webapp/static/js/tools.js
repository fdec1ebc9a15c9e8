// The viewer's buttons and keys, and stepping from hit to hit.

const KEYS = { r: "rotate", f: "full-screen", n: "next", p: "previous" };
const WIDE = matchMedia("(width >= 56rem)");

export function setUpTools(viewer) {
  const { element } = viewer;
  const button = (name) => element.querySelector(`[data-tool="${name}"]`);
  const setFullScreen = (isFullScreen) => {
    element.classList.toggle("full-screen", isFullScreen);
    button("full-screen").ariaPressed = String(isFullScreen);
  };
  const toggleFullScreen = () => {
    const isFullScreen = !element.classList.contains("full-screen");
    setFullScreen(isFullScreen);
    // Where the screen is refused, the window is filled all the same.
    if (isFullScreen) element.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  };

  setFullScreen(false);
  button("zoom-in").addEventListener("click", () => viewer.zoom(+1));
  button("zoom-out").addEventListener("click", () => viewer.zoom(-1));
  button("page").addEventListener("click", () => viewer.showWhole());
  button("rotate").addEventListener("click", () => viewer.rotate());
  button("full-screen").addEventListener("click", toggleFullScreen);
  document.addEventListener("fullscreenchange", () =>
    setFullScreen(document.fullscreenElement === element),
  );
  element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Escape" && element.classList.contains("full-screen")) toggleFullScreen();
    button(KEYS[event.key.toLowerCase()])?.click();
  });
}

/**
 * Make the stepper go round the hits, calling `show` with each one's boxes and marks.
 * Returns a function that goes to the first, or null if there are no hits.
 */
export function setUpStepper(show) {
  const stepper = document.querySelector(".stepper");
  if (!stepper) return null;
  const hits = stepper.dataset.hits.split(" ");
  let place = null;

  const goTo = (to, opening = false) => {
    place = (to + hits.length) % hits.length;
    const words = WIDE.matches ? stepper.dataset.longPlace : stepper.dataset.place;
    const figure = (place + 1).toLocaleString(document.documentElement.lang);
    stepper.querySelector("output").value = words.replace("{}", figure);
    for (const element of document.querySelectorAll("[data-hit]")) {
      element.classList.toggle("current", element.dataset.hit === hits[place]);
    }
    const rects = [...document.querySelectorAll("rect.current")];
    return show({ rects, mark: document.querySelector("mark.current"), opening });
  };
  stepper
    .querySelector('[data-tool="next"]')
    .addEventListener("click", () => goTo((place ?? -1) + 1));
  stepper
    .querySelector('[data-tool="previous"]')
    .addEventListener("click", () => goTo((place ?? 0) - 1));
  return () => goTo(0, true);
}
