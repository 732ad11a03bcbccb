// Finds room for labels. Vega's label transform hides those of a cluster; these move away on a leader.
/* exported placeLabels, spreadApart */

/**
 * @typedef {{x: number, y: number}} Spot
 * @typedef {{left: number, top: number, right: number, bottom: number}} Box
 * @typedef {{box: Box, from: Spot, to: Spot, trail: Spot[], onLine: boolean, cost: number}} Placement
 */

const kLabelHeight = 16;
const kMarkerRadius = 12;
const kLeaderLengths = [5, 16, 30, 46, 64, 84, 110, 140];
const kLeaderDirections = 24;
// In pixels of leader: lying on a line, and lying near a marker that it could be taken to name.
const kCrossingCost = 150;
const kNeighbourCost = 20;

/** @type {(a: Box, b: Box) => boolean} */
const boxesOverlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** @type {(box: Box, spot: Spot, margin: number) => boolean} */
const boxHolds = (box, {x, y}, margin) =>
  x > box.left - margin && x < box.right + margin && y > box.top - margin && y < box.bottom + margin;

/** @type {(a: Spot, b: Spot, distance: number) => boolean} */
const within = (a, b, distance) => (a.x - b.x) ** 2 + (a.y - b.y) ** 2 < distance ** 2;

/**
 * Every place for a label that is inside the bounds and clear of the markers, cheapest first.
 * @param {Spot & {width: number}} label
 * @param {{bounds: Box, markers: Spot[], lines: Spot[]}} scene
 * @returns {Placement[]}
 */
function candidatePlacements(label, {bounds, markers, lines}) {
  const candidates = [];
  const others = markers.filter((marker) => !within(marker, label, kMarkerRadius / 2));
  for (let turn = 0; turn < kLeaderDirections; turn++) {
    const angle = 2 * Math.PI * turn / kLeaderDirections;
    const [dx, dy] = [Math.cos(angle), -Math.sin(angle)];
    const along = (length) =>
      ({x: label.x + dx * (kMarkerRadius + length), y: label.y + dy * (kMarkerRadius + length)});
    const side = (step) => Math.abs(step) < 0.01 ? 0 : Math.sign(step);
    for (const length of kLeaderLengths) {
      const to = along(length);
      const left = to.x + (side(dx) - 1) * label.width / 2;
      const top = to.y + ((Math.abs(dy) < 0.8 ? 0 : side(dy)) - 1) * kLabelHeight / 2;
      const box = {left, top, right: left + label.width, bottom: top + kLabelHeight};
      if (box.left < bounds.left || box.right > bounds.right || box.top < bounds.top ||
          box.bottom > bounds.bottom ||
          markers.some((marker) => boxHolds(box, marker, kMarkerRadius))) continue;
      const trail = Array.from({length: Math.ceil(length / 4)}, (_, step) => along(4 * step));
      if (others.some((marker) => trail.some((spot) => within(marker, spot, kMarkerRadius - 1)))) break;
      const onLine = lines.some((spot) => boxHolds(box, spot, 2));
      const cost = length + kCrossingCost * onLine +
        kNeighbourCost * others.some((marker) => boxHolds(box, marker, 2 * kMarkerRadius));
      candidates.push({box, from: along(-4), to, trail, onLine, cost});
    }
  }
  return candidates.sort((a, b) => a.cost - b.cost);
}

/** @type {(a: Placement, b: Placement) => boolean} */
function clash(a, b) {
  const strikes = (leader, label) => leader.trail.some((spot) => boxHolds(label.box, spot, 2));
  return boxesOverlap(a.box, b.box) || strikes(a, b) || strikes(b, a) ||
    a.trail.some((spot) => b.trail.some((other) => within(spot, other, 3)));
}

/**
 * @param {(Spot & {width: number})[]} labels The most important first.
 * @param {{bounds: Box, markers: Spot[], lines: Spot[]}} scene In pixels.
 * @returns {?Placement[]} No two labels or leaders touch. Null for a label with no room.
 */
function placeLabels(labels, scene) {
  const candidates = labels.map((label) => candidatePlacements(label, scene));
  const placements = labels.map(() => null);
  const bestFor = (index) => candidates[index].find((candidate) =>
    !placements.some((other, at) => other && at !== index && clash(candidate, other))) || null;
  const costOf = (placement) => placement ? placement.cost : Infinity;
  labels.forEach((label, index) => placements[index] = bestFor(index));
  // A label that came off badly may take its turn before another, if the pair is better for it.
  labels.forEach((label, index) => labels.forEach((other, at) => {
    const before = [placements[index], placements[at]];
    if (at === index || !before[1] || costOf(before[0]) <= kNeighbourCost) return;
    placements[at] = null;
    placements[index] = bestFor(index);
    placements[at] = bestFor(at);
    if (!placements[at] ||
        costOf(placements[index]) + costOf(placements[at]) >= costOf(before[0]) + costOf(before[1])) {
      [placements[index], placements[at]] = before;
    }
  }));
  return placements;
}

/**
 * Moves the labels of one column until each has a line to itself.
 * @param {number[]} wanted Heights in pixels, ascending.
 * @param {number} bottom
 */
function spreadApart(wanted, bottom) {
  const heights = [...wanted];
  for (let i = 1; i < heights.length; i++) heights[i] = Math.max(heights[i], heights[i - 1] + kLabelHeight);
  for (let i = heights.length - 1; i >= 0; i--) {
    heights[i] = Math.min(heights[i], i + 1 < heights.length ? heights[i + 1] - kLabelHeight : bottom);
  }
  return heights;
}
