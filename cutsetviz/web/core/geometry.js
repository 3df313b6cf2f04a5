// Points are [x, y]. A box is {x, y, width, height}, placed by its centre.

export function between([ax, ay], [bx, by], t) {
  return [ax + (bx - ax) * t, ay + (by - ay) * t];
}

export function distance([ax, ay], [bx, by]) {
  return Math.hypot(bx - ax, by - ay);
}

export function contains(box, [x, y], margin = 0) {
  return (
    Math.abs(x - box.x) <= box.width / 2 + margin && Math.abs(y - box.y) <= box.height / 2 + margin
  );
}

/** Where the line from the box's centre towards a point leaves the box. */
export function border(box, toward) {
  const reachX = box.width / 2 / Math.abs(toward[0] - box.x);
  const reachY = box.height / 2 / Math.abs(toward[1] - box.y);
  return between([box.x, box.y], toward, Math.min(reachX, reachY, 1));
}

/** As `border`, for a box whose corners are rounded with the radius `box.corner`. */
export function roundBorder(box, toward) {
  const corner = box.corner ?? 0;
  const centre = [box.x, box.y];
  const outer = border(box, toward);
  if (!corner) return outer;
  let [inside, outside] = [0, 1];
  for (let halvings = 0; halvings < 7; halvings += 1) {
    const t = (inside + outside) / 2;
    const [x, y] = between(centre, outer, t);
    const beyond = [Math.abs(x - box.x) - box.width / 2, Math.abs(y - box.y) - box.height / 2];
    if (Math.hypot(...beyond.map((each) => Math.max(each + corner, 0))) <= corner) inside = t;
    else outside = t;
  }
  return between(centre, outer, outside);
}

export function boundsOf(boxes) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width = 0, height = 0 } of boxes) {
    [left, right] = [Math.min(left, x - width / 2), Math.max(right, x + width / 2)];
    [top, bottom] = [Math.min(top, y - height / 2), Math.max(bottom, y + height / 2)];
  }
  return {
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    width: right - left,
    height: bottom - top,
  };
}

export function distanceToSegment(point, a, b) {
  const along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
  return distance(
    point,
    between(a, b, Math.min(1, Math.max(0, along / (distance(a, b) ** 2 || 1)))),
  );
}

/** A point of the quadratic curve from `start` to `end`. */
export function onCurve({ start, control, end }, t) {
  return between(between(start, control, t), between(control, end, t), t);
}

export function coordinates([x, y]) {
  return `${Math.round(x * 10) / 10},${Math.round(y * 10) / 10}`;
}

/** The outline of an arrowhead with its point at `tip`, coming from the direction of `from`. */
export function arrowhead(from, tip, length) {
  const [x, y] = between(tip, from, length / (distance(from, tip) || 1));
  const [dx, dy] = [(tip[1] - y) * 0.42, (x - tip[0]) * 0.42];
  return `M${coordinates(tip)}L${coordinates([x + dx, y + dy])}L${coordinates([x - dx, y - dy])}Z`;
}
