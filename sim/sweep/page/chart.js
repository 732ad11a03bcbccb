// What the charts share: their look, and the way from a Vega spec to a section of the page.
/* global element, hideTooltip, joinVegaModules, showTooltip */
/* exported kInk, kFaint, kBlue, kVermilion, kColours, kFontSize, textWidth, mark, paddedDomain,
   keyMarks, vega, views, drawChart */

/**
 * @typedef {object} Chart
 * @property {string} note How to read the chart, or why there is none.
 * @property {string} [caption] What it is of. Exported with it.
 * @property {object} [spec] For Vega. Names from the user go in its data, never in an expression.
 */

const kInk = '#1c1f23';
const kFaint = '#555c66';
// Okabe and Ito's colours, which colour-blind readers can tell apart, without the pale yellow.
const kBlue = '#0072b2';
const kVermilion = '#d55e00';
const kColours = [kBlue, kVermilion, '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const kFont = 'Helvetica, Arial, sans-serif';
const kFontSize = 12;

const kVegaConfig = {
  background: 'white',
  text: {font: kFont, fontSize: kFontSize, fill: kInk, baseline: 'middle'},
  title: {anchor: 'start', offset: 14, font: kFont, fontSize: 14, color: kInk},
  axis: {labelFont: kFont, labelFontSize: kFontSize, labelColor: kInk, labelPadding: 4,
    labelOverlap: 'greedy', labelSeparation: 6, titleFont: kFont, titleFontSize: 13,
    titleFontWeight: 'normal', titleColor: kInk, titlePadding: 8, gridColor: '#e8ebee'},
  legend: {labelFont: kFont, labelFontSize: kFontSize, titleFont: kFont, titleFontSize: 13,
    titleFontWeight: 'normal', titlePadding: 10, titleLimit: 0},
};

const vega = joinVegaModules();

/** @type {(text: string, fontWeight?: string) => number} In pixels. */
const textWidth = (text, fontWeight) => vega.textMetrics.width({font: kFont, fontSize: kFontSize, fontWeight}, text);

/**
 * A Vega mark for each row of a data set. It has a tooltip if its channels ask, and the row a point.
 * @param {string} type
 * @param {?string} data
 * @param {object} channels Vega's value references, or plain values.
 * @param {string} [name]
 */
function mark(type, data, channels, name) {
  const enter = {};
  for (const [channel, value] of Object.entries(channels)) {
    enter[channel] = typeof value === 'object' && !Array.isArray(value) ? value : {value};
  }
  return {type, name, from: data ? {data} : undefined, interactive: 'tooltip' in enter, encode: {enter}};
}

/**
 * A range with a margin, which is wider than nothing even for one value.
 * @param {[number, number]} range
 * @param {number} [floor]
 */
function paddedDomain([low, high], floor = 0) {
  const margin = 0.05 * (high - low || Math.abs(high) || 1);
  return [Math.max(floor, low - margin), high + margin];
}

/**
 * A key, from rows of {x, y, text, shape, size, fill, stroke}.
 * @param {string} data
 */
function keyMarks(data) {
  const y = {field: 'y'};
  return [
    mark('symbol', data, {x: {field: 'x'}, y, shape: {field: 'shape'}, size: {field: 'size'},
      fill: {field: 'fill'}, stroke: {field: 'stroke'}, strokeWidth: 1.5}),
    mark('text', data, {x: {field: 'x', offset: 16}, y, text: {field: 'text'}}),
  ];
}

/** @type {Map<string, object>} The Vega view of each chart on the page, by its section's id. */
const views = new Map();

/** @param {string} id */
async function saveSvg(id) {
  const link = element('a');
  link.href = URL.createObjectURL(new Blob([await views.get(id).toSVG()], {type: 'image/svg+xml'}));
  link.download = `${id}.svg`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/**
 * Fills a section with a chart, in place of what it held.
 * @param {HTMLElement} section
 * @param {string} title
 * @param {Chart} chart
 */
async function drawChart(section, title, {note, caption, spec}) {
  if (views.has(section.id)) views.get(section.id).finalize();
  views.delete(section.id);
  hideTooltip();
  const heading = element('div', '', 'heading');
  heading.append(element('h2', title));
  section.replaceChildren(heading, element('p', note, 'note'));
  if (!spec) return;

  const save = element('button', 'Save as SVG');
  save.addEventListener('click', () => saveSvg(section.id));
  heading.append(save);
  const container = element('div', '', 'scrolls');
  section.append(container);

  const whole = {padding: 10, description: title, signals: [{name: 'caption', value: caption}],
    title: {text: {signal: 'caption'}}, ...spec};
  // The interpreter stands in for eval, which the page's security policy forbids.
  const view = new vega.View(vega.parse(whole, kVegaConfig, {ast: true}),
    {container, renderer: 'svg', expr: vega.expressionInterpreter});
  view.tooltip((handler, event, item, shown) => shown ? showTooltip(event, item.datum.point) : hideTooltip());
  views.set(section.id, view);
  await view.runAsync();
}
