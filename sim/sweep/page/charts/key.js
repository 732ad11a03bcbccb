// A chart's key: beside the plot, or under it on a narrow screen.
/* global kFaint, mark, textWidth */
/* exported kOverBudgetEntry, kKeyRowHeight, placeKey, keyMarks */

/**
 * @typedef {object} KeyEntry
 * @property {string} text
 * @property {string} [shape]
 * @property {number} [size]
 * @property {string} [stroke]
 * @property {string} [fill]
 * @property {number[]} [dash] If given, a piece of line runs through the symbol.
 */

const kKeyRowHeight = 22;
const kKeySymbolWidth = 36;

/** @type {KeyEntry} */
const kOverBudgetEntry = {text: 'Hollow: over budget', shape: 'circle', size: 70, stroke: kFaint, fill: 'white'};

/**
 * @param {KeyEntry[]} entries
 * @param {Room} room
 * @param {{width: number, height: number}} plot
 * @param {number} [taken] Pixels at the head of the key's place that something else has.
 * @returns {(KeyEntry & Spot)[]}
 */
function placeKey(entries, room, {width, height}, taken = 0) {
  if (!room.narrow) {
    return entries.map((entry, index) => ({...entry, x: width + 34, y: taken + 8 + kKeyRowHeight * index}));
  }
  const left = -30;
  let [x, y] = [left, height + taken + 64];
  return entries.map((entry) => {
    const needed = kKeySymbolWidth + textWidth(entry.text);
    if (x > left && x + needed > width + kKeySymbolWidth / 2) [x, y] = [left, y + kKeyRowHeight];
    const placed = {...entry, x, y};
    x += needed + 12;
    return placed;
  });
}

/** @param {string} data The name of a data set of placed entries. */
function keyMarks(data) {
  const [y, stroke] = [{field: 'y'}, {field: 'stroke'}];
  return [
    mark('rule', data, {x: {field: 'x', offset: -16}, x2: {field: 'x', offset: 16}, y, stroke,
      strokeDash: {field: 'dash'}, strokeWidth: {signal: 'datum.dash ? 1.5 : 0'}}),
    mark('symbol', data, {x: {field: 'x'}, y, shape: {field: 'shape'}, size: {field: 'size'},
      fill: {field: 'fill'}, stroke, strokeWidth: 1.5}),
    mark('text', data, {x: {field: 'x', offset: 20}, y, text: {field: 'text'}}, `${data}Texts`),
  ];
}
