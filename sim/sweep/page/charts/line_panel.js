// A plot of lines with intervals, which the charts of miss rate and of bookmarks are made of.
/* global extent, mark, paddedDomain */
/* exported linePanel */

/**
 * @typedef {object} LineRow
 * @property {Point} point
 * @property {number} series Counts from 0.
 * @property {number} [stretch] No line joins rows of a series that differ in this.
 * @property {number} x
 * @property {number} y
 * @property {number} margin Half the interval around y.
 * @property {string} shape
 * @property {number[]} dash
 * @property {string} stroke
 * @property {string} fill
 */

/**
 * @param {object} panel
 * @param {string} panel.name Of its data set.
 * @param {LineRow[]} panel.rows
 * @param {number} [panel.left]
 * @param {number} [panel.top]
 * @param {number} panel.width
 * @param {number} panel.height
 * @param {{type: string, title: string, ticks: number[], name: (tick: number) => string}} panel.x
 * @param {string} panel.yTitle
 * @returns {{data: object[], group: object, heightOf: (y: number) => number}}
 */
function linePanel({name, rows, left = 0, top = 0, width, height, x, yTitle}) {
  const values = rows.map((row) => ({...row, low: Math.max(0, row.y - row.margin), high: row.y + row.margin}))
    .sort((a, b) => a.x - b.x);
  const [least, most] = paddedDomain(extent(values.flatMap((row) => [row.low, row.high])));
  const inset = 16;

  const across = {scale: 'x', field: 'x'};
  const up = (field) => ({scale: 'y', field});
  const stroke = {field: 'stroke'};
  return {
    data: [{name, values}],
    heightOf: (y) => height * (most - y) / (most - least),
    group: {
      ...mark('group', null, {x: left, y: top, width, height}),
      signals: [{name: 'width', value: width}, {name: 'height', value: height}],
      scales: [
        {name: 'x', type: x.type, zero: false, domain: extent(x.ticks), range: [inset, width - inset]},
        {name: 'y', type: 'linear', zero: false, domain: [least, most], range: [height, 0]},
        {name: 'tickName', type: 'ordinal', domain: x.ticks, range: x.ticks.map(x.name)},
      ],
      axes: [
        {scale: 'x', orient: 'bottom', title: x.title, values: x.ticks, domain: false,
          encode: {labels: {update: {text: {scale: 'tickName', field: 'value'}}}}},
        {scale: 'y', orient: 'left', title: yTitle, grid: true, tickCount: 7},
      ],
      marks: [
        mark('rule', null, {x: 0, x2: width, y: height, stroke: '#888'}),
        {type: 'group', from: {facet: {name: 'oneSeries', data: name, groupby: ['series', 'stretch']}},
          marks: [mark('line', 'oneSeries', {x: across, y: up('y'), stroke, strokeWidth: 1.5,
            strokeDash: {field: 'dash'}}, 'lineMarks')]},
        mark('rule', name, {x: across, y: up('low'), y2: up('high'), stroke, strokeWidth: 2}),
        mark('symbol', name, {x: across, y: up('y'), shape: {field: 'shape'}, size: 56, stroke,
          fill: {field: 'fill'}, strokeWidth: 1.5, tooltip: true}, 'pointMarks'),
      ],
    },
  };
}
