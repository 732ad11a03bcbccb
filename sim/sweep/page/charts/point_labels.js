// Names beside the markers of a scatter plot.
/* global groupBy, kFaint, mark, placeLabels, textWidth */
/* exported pointLabels, spotsAlong */

/** @type {(from: Spot, to: Spot) => Spot[]} Close enough together that no label fits between. */
function spotsAlong(from, to) {
  const steps = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / 10) || 1;
  return Array.from({length: steps + 1}, (_, step) =>
    ({x: from.x + (to.x - from.x) * step / steps, y: from.y + (to.y - from.y) * step / steps}));
}

/**
 * @param {(Spot & {point: Point, text: string, bold: boolean})[]} markers In pixels, the most important first.
 * @param {Spot[]} lines Pixels along the lines that labels should keep off.
 * @param {{width: number, height: number}} plot
 * @param {number} limit
 * @returns {{data: object[], under: object[], over: object, note: string}} The marks go under and over the markers.
 */
function pointLabels(markers, lines, {width, height}, limit) {
  const wanted = markers.slice(0, limit).map(({x, y, point, text, bold}) => {
    const weight = bold ? 'bold' : 'normal';
    return {x, y, point, text, weight, width: textWidth(text, weight) + 6};
  });
  const crowds = [...groupBy(markers, (spot) => `${spot.x >> 2} ${spot.y >> 2}`).values()].map(([first]) => first);
  const bounds = {left: 2, top: 0, right: width, bottom: height - 2};
  const labels = placeLabels(wanted, {bounds, markers: crowds, lines}).flatMap((placement, index) => {
    if (!placement) return [];
    const {box, from, to, onLine} = placement;
    return {...wanted[index], x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2, from, to, onLine};
  });
  const unlabelled = markers.length - labels.length;
  return {
    data: [{name: 'labels', values: labels},
      {name: 'backings', values: labels.filter((label) => label.onLine).map((label) => ({...label}))}],
    under: [
      mark('rect', 'backings', {xc: {field: 'x'}, yc: {field: 'y'}, width: {field: 'width'}, height: 14,
        fill: 'white'}),
      mark('rule', 'labels', {x: {field: 'from.x'}, y: {field: 'from.y'}, x2: {field: 'to.x'},
        y2: {field: 'to.y'}, stroke: kFaint, strokeWidth: 0.75}),
    ],
    over: mark('text', 'labels', {x: {field: 'x'}, y: {field: 'y'}, text: {field: 'text'}, align: 'center',
      fontWeight: {field: 'weight'}, tooltip: true}, 'labelTexts'),
    note: unlabelled ? ` ${unlabelled} of ${markers.length} points have no label: point at them, or filter.` : '',
  };
}
