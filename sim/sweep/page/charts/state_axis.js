// The axis of state bits, on a scale of log(1 + S), which has a zero.
/* global extent */
/* exported reachWithBudget, stateAxis */

/**
 * How far an axis must go. A budget far beyond every policy would only squeeze them into a corner.
 * @param {number[]} values
 * @param {?number} limit
 */
function reachWithBudget(values, limit) {
  const most = Math.max(1, extent(values)[1]);
  return limit !== null && limit <= 2 * most ? Math.max(most, limit) : most;
}

/**
 * @param {number} most Bits.
 * @param {number} width
 * @returns {{scale: object, axis: object}}
 */
function stateAxis(most, width) {
  const domain = [-Math.expm1(0.04 * Math.log1p(most)), Math.expm1(1.2 * Math.log1p(most))];
  const crowded = width / Math.log10(1 + domain[1]) < 130;
  const values = [0];
  for (let decade = 1; decade <= domain[1]; decade *= 10) {
    values.push(...(crowded ? [1] : [1, 2, 5]).map((step) => step * decade));
  }
  return {
    scale: {name: 'x', type: 'symlog', zero: false, domain, range: [0, width]},
    axis: {scale: 'x', orient: 'bottom', grid: true, values, format: ',d',
      title: 'State S (bits per set, logarithmic)'},
  };
}
