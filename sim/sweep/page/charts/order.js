// Which charts a sweep gets, and in what order.
/* global acrossTracesChart, bookmarksChart, distinct, extent, groupBy, measureName, missRateByLineChart,
   missRateBySizeChart, missRateByWaysChart, missesByAreaChart, missesByStateChart, missesByWorstCaseChart, spreadChart,
   synthesisChart, tailChart, tradeOffChart */
/* exported chooseCharts */

/**
 * The most values that a field takes while some others stay as they are.
 * @param {Point[]} points
 * @param {string} field
 * @param {string[]} held
 */
const mostValues = (points, field, held) => extent(
  [...groupBy(points, (point) => held.map((other) => point[other]).join(' ')).values()]
    .map((group) => distinct(group, field).length))[1];

/**
 * Bookmarks are what a sweep varied only if the user chose the policies, and most have some.
 * @param {{points: Point[], tried: object[]}} sweep
 */
function bookmarksVaried({points, tried}) {
  const bookmarked = points.filter((point) => point.bookmarks !== null);
  const isSubject = !tried.length && 2 * bookmarked.length > points.length;
  return isSubject ? mostValues(bookmarked, 'bookmarks', ['ways']) : 1;
}

/**
 * The tails come first, and then the chart whose axis the sweep gave the most values.
 * @param {object} sweep With at least one point.
 * @returns {{id: string, title: string, make: (selection: PageSelection) => Chart}[]}
 */
function chooseCharts(sweep) {
  const {points, overall} = sweep;
  const ifVaried = (values) => ({values, wanted: values > 1});
  const generators = distinct(points.filter((point) => point.randomized), 'rng').length;
  const height = measureName(sweep.rank_by, points);
  return [
    {id: 'tail', title: 'The chance of more misses', make: tailChart, values: Number.MAX_VALUE,
      wanted: sweep.tail_chances.length > 0},
    {id: 'by-size', title: 'Miss rate against size', make: missRateBySizeChart,
      ...ifVaried(Math.max(mostValues(points, 'size', ['ways', 'line']),
        mostValues(points.filter((point) => point.sets === 1), 'size', ['line'])))},
    {id: 'by-ways', title: 'Miss rate against ways', make: missRateByWaysChart,
      ...ifVaried(mostValues(points, 'ways', ['line']))},
    {id: 'by-line', title: 'Miss rate against line size', make: missRateByLineChart,
      ...ifVaried(mostValues(points, 'line', ['ways']))},
    {id: 'across-traces', title: 'Across the traces', make: acrossTracesChart,
      ...ifVaried(extent(overall.map((entry) => entry.traces))[1])},
    {id: 'by-area', title: `${height} against area`, make: missesByAreaChart,
      wanted: points.some((point) => point.area)},
    {id: 'by-state', title: `${height} against state bits`, make: missesByStateChart},
    {id: 'by-worst-case', title: `${height} against the worst case`, make: missesByWorstCaseChart},
    {id: 'trade-off', title: 'State against random bits', make: tradeOffChart},
    {id: 'spread', title: 'Miss rate, and the spread between seeds', make: spreadChart,
      values: Math.max(1, generators)},
    {id: 'bookmarks', title: 'Equitable by bookmarks', make: bookmarksChart, values: bookmarksVaried(sweep),
      wanted: points.some((point) => point.bookmarks !== null)},
    {id: 'synthesis', title: 'Logic and clock rate', make: synthesisChart,
      wanted: points.some((point) => point.synthesis)},
  ].map((chart) => ({values: 1, wanted: true, ...chart}))
    .filter((chart) => chart.wanted).sort((a, b) => b.values - a.values);
}
