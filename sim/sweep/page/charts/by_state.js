// Misses against state bits.
/* global cacheName, missScatter, reachWithBudget, scatterPlot, shorten, stateAxis */
/* exported missesByStateChart */

/**
 * @param {PageSelection} selection
 * @param {Room} room
 * @returns {Chart}
 */
function missesByStateChart({here, trace, cache, budget}, room) {
  const rows = here.filter((point) => point.buildable).map((point) => ({point, price: point.state_bits}));
  if (!rows.length) return {note: 'No policy that can be built is chosen.'};
  const across = stateAxis(reachWithBudget(rows.map((row) => row.price), budget.state), scatterPlot(room).width);
  const {spec, note} = missScatter({rows, across, limit: budget.state, frontName: 'Best for so many bits'}, room);
  return {
    note: 'Lower and further left is better. The steps show the fewest misses that so many bits can buy.' + note,
    caption: `${shorten(trace, 70)}: ${cacheName(cache)}`,
    spec,
  };
}
