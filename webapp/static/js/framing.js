// Chooses the viewer's zoom and centre, so that type is easy to read and a line is seen from end to end.

// The height of a line of type on the screen, in CSS pixels.
const SMALLEST_LINE = 11;
const LARGEST_LINE = 24;
const MARGIN = 1.1;

/** Return how many page pixels to show across, for a column with lines of this height. */
export function across(viewer, columnWidth, lineHeight) {
  const at = (line) => (viewer.size.x * lineHeight) / line;
  const fitted = Math.min(Math.max(columnWidth * MARGIN, at(LARGEST_LINE)), at(SMALLEST_LINE));
  return Math.min(fitted, viewer.pageWidth * MARGIN);
}

/**
 * Bring a box to the middle, with the whole width of its column if that can be read.
 * A box near `top`, where its article begins, goes higher, so that more of the article is seen.
 */
export function frame(viewer, box, column, lineHeight, immediately, top = -Infinity) {
  const width = Math.max(across(viewer, column.width, lineHeight), box.width * MARGIN);
  const centred = column.width <= width ? column : box;
  viewer.centreOn(
    middle(centred).x,
    Math.max(middle(box).y, below(viewer, top, width)),
    width,
    immediately,
  );
}

/** Return the y to centre on, for `top` to lie just under the tools at this width. */
export function below(viewer, top, width) {
  return top + (0.38 * width * viewer.size.y) / viewer.size.x;
}

export function middle({ x, y, width, height }) {
  return { x: x + width / 2, y: y + height / 2 };
}

/** Return the smallest box that holds all these boxes. */
export function union(boxes) {
  const x = Math.min(...boxes.map((box) => box.x));
  const y = Math.min(...boxes.map((box) => box.y));
  const right = Math.max(...boxes.map((box) => box.x + box.width));
  const bottom = Math.max(...boxes.map((box) => box.y + box.height));
  return { x, y, width: right - x, height: bottom - y };
}
