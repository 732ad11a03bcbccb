// Misses against the whole area of a design.
/* global cacheName, count, extent, missScatter, reachWithBudget, scatterPlot */
/* exported missesByAreaChart */

/**
 * @param {number[]} areas
 * @param {?number} limit
 * @param {number} width
 * @returns {{scale: object, axis: object}}
 */
function areaAxis(areas, limit, width) {
  const domain = [Math.min(extent(areas)[0], limit || Infinity) / 1.5, 2 * reachWithBudget(areas, limit)];
  const decadeWidth = width / Math.log10(domain[1] / domain[0]);
  const steps = decadeWidth >= 200 ? [1, 2, 5] : decadeWidth >= 125 ? [1, 3] : [1];
  const values = [];
  for (let decade = 1; decade <= domain[1]; decade *= 10) {
    values.push(...steps.map((step) => step * decade));
  }
  return {
    scale: {name: 'x', type: 'log', domain, range: [0, width]},
    axis: {scale: 'x', orient: 'bottom', grid: true, values, format: ',d', title: 'Total area (µm², logarithmic)'},
  };
}

/**
 * @param {PageSelection} selection
 * @param {Room} room
 * @returns {Chart}
 */
function missesByAreaChart({here, subject, cache, budget}, room) {
  // A logarithmic axis has no zero.
  const rows = here.filter((point) => point.area).map((point) => ({point, price: Math.max(1, point.area.total_um2)}));
  if (!rows.length) return {note: 'None of the chosen policies has an area for this cache.'};
  const lacking = here.filter((point) => point.buildable).length - rows.length;
  const across = areaAxis(rows.map((row) => row.price), budget.area, scatterPlot(room).width);
  const {spec, note} = missScatter({rows, across, limit: budget.area, frontName: 'Best for so much area'}, room);
  return {
    note: 'Lower and further left is better. The area is that of the state, the logic and the generator together.' +
      (lacking ? ` It is unknown for ${count(lacking, 'design')}.` : '') + note,
    caption: `${subject}: ${cacheName(cache)}`,
    spec,
  };
}
