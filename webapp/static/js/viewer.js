// The zooming page: OpenSeadragon, with the server's SVG kept aligned over it.
// Every box and point here is in pixels of the page.

const ZOOM_STEP = 1.6;
const DOUBLE_CLICK = 300;
const REDUCED_MOTION = matchMedia("(prefers-reduced-motion: reduce)").matches;

/** Fires `turn` when another page is shown, and `point` and `choose` with a place on the page. */
export class Viewer extends EventTarget {
  #osd;
  #turning = Promise.resolve();

  constructor(element) {
    super();
    this.element = element;
    this.pages = [...element.querySelectorAll(".viewer-page")];
    this.pageLayer = null;
    this.#osd = openSeadragon(element.querySelector(".deep-zoom"));
    this.#osd.addHandler("update-viewport", () => this.#alignOverlays());
    this.#osd.addHandler("tile-load-failed", ({ maxReached }) => {
      if (maxReached) this.#showError("partFailed");
    });
    this.#listenToPointer();
  }

  /** Show a page. Resolves to whether it had to be opened, so that a caller need not animate. */
  turnTo(pageId) {
    const pageLayer = this.pages.find((layer) => layer.dataset.page === pageId);
    this.#turning = this.#turning.then(() => pageLayer !== this.pageLayer && this.#open(pageLayer));
    return this.#turning;
  }

  /** The screen's room for the page. */
  get size() {
    return this.#osd.viewport.getContainerSize();
  }

  get pageWidth() {
    return Number(this.pageLayer.dataset.width);
  }

  /**
   * Put a point as near the middle as the page's edges allow,
   * with so many page pixels across, or as many as there are now.
   */
  centreOn(x, y, across, immediately = false) {
    const { viewport } = this.#osd;
    const scale = this.pageWidth;
    if (across) viewport.zoomTo(scale / across, null, immediately);
    const { width, height } = viewport.getBounds().getBoundingBox().times(scale);
    const pageHeight = Number(this.pageLayer.dataset.height);
    const centre = new OpenSeadragon.Point(inside(x, width, scale), inside(y, height, pageHeight));
    viewport.panTo(centre.divide(scale), immediately);
  }

  /** Whether a box is in sight, clear of the tools at the top and bottom. */
  shows({ x, y, width, height }) {
    const { size } = this;
    return [this.#onScreen(x, y), this.#onScreen(x + width, y + height)].every(
      (at) => at.x >= 0 && at.x <= size.x && at.y >= size.y * 0.1 && at.y <= size.y * 0.9,
    );
  }

  zoom(steps) {
    this.#osd.viewport.zoomBy(ZOOM_STEP ** steps);
    this.#osd.viewport.applyConstraints();
  }

  showWhole() {
    this.#osd.viewport.goHome();
  }

  rotate() {
    this.#osd.viewport.setRotation(this.#osd.viewport.getRotation() + 90);
  }

  async #open(pageLayer) {
    this.#showError(null);
    for (const layer of this.#layers()) layer.classList.remove("shown");
    this.pageLayer = pageLayer;
    try {
      const source = await tileSource(pageLayer.dataset.info);
      await new Promise((resolve, reject) => {
        this.#osd.addOnceHandler("open", resolve);
        this.#osd.addOnceHandler("open-failed", reject);
        this.#osd.open(source);
      });
      this.#alignOverlays();
      for (const layer of this.#layers()) layer.classList.add("shown");
    } catch {
      this.#osd.close();
      this.#showError("imageFailed");
    }
    this.dispatchEvent(new Event("turn"));
    return true;
  }

  #alignOverlays() {
    const scale = this.pageWidth;
    const origin = this.#onScreen(0, 0, true);
    const { x, y } = this.#onScreen(scale, 0, true).minus(origin).divide(scale);
    const matrix = `matrix(${[x, y, -y, x, origin.x, origin.y]})`;
    for (const layer of this.#layers()) layer.setAttribute("transform", matrix);
  }

  #layers() {
    const pageId = this.pageLayer?.dataset.page;
    return this.element.querySelectorAll(`.overlay > [data-page="${pageId}"]`);
  }

  #onScreen(x, y, now = false) {
    const point = new OpenSeadragon.Point(x, y).divide(this.pageWidth);
    return this.#osd.viewport.pixelFromPoint(point, now);
  }

  #listenToPointer() {
    const { canvas, viewport } = this.#osd;
    const placed = (name, event) => {
      const frame = canvas.getBoundingClientRect();
      const pixel = new OpenSeadragon.Point(event.clientX - frame.x, event.clientY - frame.y);
      const { x, y } = viewport.pointFromPixel(pixel, true).times(this.pageWidth);
      return new CustomEvent(name, { detail: { x, y, event } });
    };
    canvas.addEventListener("pointermove", (event) => {
      if (this.pageLayer && !event.buttons) this.dispatchEvent(placed("point", event));
    });

    // A click waits to see whether it is half of a double click, which zooms.
    let waiting;
    this.#osd.addHandler("canvas-click", ({ quick, originalEvent }) => {
      clearTimeout(waiting);
      if (!this.pageLayer || !quick) return;
      const choice = placed("choose", originalEvent);
      waiting = setTimeout(() => this.dispatchEvent(choice), DOUBLE_CLICK);
    });
    this.#osd.addHandler("canvas-double-click", () => clearTimeout(waiting));
  }

  /** The server has put each message, in the reader's language, in a data attribute. */
  #showError(name) {
    const status = this.element.querySelector(".viewer-error");
    status.textContent = name ? status.dataset[name] : "";
  }
}

export function contains({ x, y, width, height }, point) {
  return point.x >= x && point.x <= x + width && point.y >= y && point.y <= y + height;
}

export function boxOf(rect) {
  const [x, y, width, height] = ["x", "y", "width", "height"].map(
    (name) => rect[name].baseVal.value,
  );
  return { x, y, width, height };
}

/** The nearest centre for a view that keeps it on the page, but for room for the tools. */
function inside(centre, view, page) {
  const reach = Math.min(view * 0.38, page / 2);
  return Math.min(Math.max(centre, reach), page - reach);
}

async function tileSource(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: ${response.status}`);
  // Its id is the public address, which the policy bars if the reader came by another.
  const info = { ...(await response.json()), id: new URL(".", response.url).href.slice(0, -1) };
  const { configure, getTileUrl } = OpenSeadragon.IIIFTileSource.prototype;
  const source = new OpenSeadragon.IIIFTileSource(configure(info, response.url));
  // The query names the language of a substitute target.
  const { search } = new URL(response.url);
  source.getTileUrl = (...tile) => getTileUrl.apply(source, tile) + search;
  return source;
}

function openSeadragon(element) {
  // It adds an inline style, which the policy bars, unless it finds an element like this.
  // Being in no namespace, this one is no style sheet.
  const decoy = document.createElementNS(null, "style");
  decoy.setAttribute("data-openseadragon-mobile-css", "");
  document.head.append(decoy);

  const osd = OpenSeadragon({
    element,
    drawer: "canvas",
    showNavigationControl: false,
    animationTime: REDUCED_MOTION ? 0 : 0.5,
    maxZoomPixelRatio: 3 * devicePixelRatio,
    minZoomImageRatio: 0.8,
    visibilityRatio: 0.4,
    immediateRender: true,
    tileRetryMax: 2,
    dblClickTimeThreshold: DOUBLE_CLICK,
    preserveImageSizeOnResize: true,
    gestureSettingsMouse: { clickToZoom: false, dblClickToZoom: true },
  });
  // Its own letter keys include one that mirrors the page. tools.js has ours.
  osd.addHandler("canvas-key", (key) => {
    key.preventDefaultAction = key.originalEvent.code.startsWith("Key");
  });
  osd.canvas.role = "application";
  osd.canvas.ariaLabel = element.dataset.label;
  return osd;
}
