// State bits against random bits, coloured by misses.
/* global cacheName, extent, fixed, groupBy, kBlue, kFaint, kInk, kVermilion, keyMarks, mark,
   missMeasure, paddedDomain, placeLabels, shorten, textWidth, vega */
/* exported tradeOffChart */

const kTradeOffWidth = 830;
const kTradeOffHeight = 440;
const kMostLabels = 26;

/**
 * The axes, and functions from bits to pixels. State is on a scale of log(1 + S), which has a zero.
 * @param {Point[]} points
 * @param {number} log2Ways
 * @param {{state: ?number, random: ?number}} budget
 */
function tradeOffFrame(points, log2Ways, budget) {
  const reach = (field, limit) => {
    const most = Math.max(1, log2Ways, extent(points.map((point) => point[field]))[1]);
    // A budget far beyond every policy would only squeeze them into a corner.
    return limit !== null && limit <= 2 * most ? Math.max(most, limit) : most;
  };
  const state = Math.log1p(reach('state_bits', budget.state));
  const random = reach('random_bits_per_miss', budget.random);
  const scales = [
    {name: 'x', type: 'symlog', domain: [-Math.expm1(0.04 * state), Math.expm1(1.2 * state)],
      range: [0, kTradeOffWidth]},
    {name: 'y', type: 'linear', domain: [-0.17 * random, 1.17 * random], range: [kTradeOffHeight, 0]},
  ];
  const [x, y] = scales.map(({type, domain, range}) => vega.scale(type)().domain(domain).range(range));
  const stateTicks = [0];
  for (let decade = 1; decade <= x.domain()[1]; decade *= 10) stateTicks.push(decade, 2 * decade, 5 * decade);
  const axes = [
    {scale: 'x', orient: 'bottom', grid: true, values: stateTicks, format: ',d',
      title: 'State S (bits per set, logarithmic)'},
    {scale: 'y', orient: 'left', grid: true, values: y.ticks(8).filter((tick) => tick >= 0),
      format: '~g', title: 'Randomness R (bits per miss)'},
  ];
  return {x, y, scales, axes};
}

/**
 * @param {object[]} rows Those that miss most first.
 * @param {(row: object) => Spot} spotOf
 * @param {Spot[]} lines Pixels along the lines that labels should keep off.
 * @param {string} unit
 */
function tradeOffLabels(rows, spotOf, lines, unit) {
  const bestFirst = [...rows].reverse();
  const bestOfFamily = [...groupBy(bestFirst, (row) => row.point.family).values()].map(([best]) => best);
  const byImportance = new Set([...bestFirst.filter((row) => row.point.pareto), ...bestOfFamily, ...bestFirst]);
  const labels = [...byImportance].slice(0, kMostLabels).map((row) => {
    const text = `${row.point.label}: ${fixed(row.misses, 2)}${unit}`;
    const weight = row.point.pareto ? 'bold' : 'normal';
    return {...spotOf(row), text, weight, width: textWidth(text, weight) + 6, point: row.point};
  });
  const markers = [...groupBy(rows.map(spotOf), (spot) => `${spot.x >> 2} ${spot.y >> 2}`).values()]
    .map((crowd) => crowd[0]);
  const bounds = {left: 2, top: 0, right: kTradeOffWidth, bottom: kTradeOffHeight - 2};
  return placeLabels(labels, {bounds, markers, lines}).flatMap((placement, index) => {
    if (!placement) return [];
    const {box, from, to, onLine} = placement;
    return {...labels[index], x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2, from, to, onLine};
  });
}

/**
 * @param {number} log2Ways
 * @param {{state: ?number, random: ?number}} budget
 * @param {boolean} hasBookmarks
 */
function tradeOffKey(log2Ways, budget, hasBookmarks) {
  const entries = [
    {text: 'Pareto front', shape: 'circle', size: 400, stroke: kInk},
    {text: ['Raghavan and Snir:', `S + R = log₂ k = ${Number(log2Ways.toFixed(2))}`], shape: 'stroke', size: 400,
      stroke: kVermilion},
  ];
  const limits = [['S', budget.state], ['R', budget.random]].filter(([, limit]) => limit !== null);
  if (limits.length) {
    entries.push({text: `Budget: ${limits.map((limit) => limit.join(' ≤ ')).join(', ')}`,
      shape: 'square', size: 300, fill: '#e6f1f7', stroke: kBlue});
  }
  if (hasBookmarks) entries.push({text: 'B: bookmarks per set', size: 0});
  let y = 270;
  return entries.map((entry) => {
    const placed = {...entry, x: kTradeOffWidth + 30, y};
    y += Array.isArray(entry.text) ? 44 : 30;
    return placed;
  });
}

/**
 * @param {PageSelection} selection
 * @returns {Chart}
 */
function tradeOffChart({here, trace, cache, budget}) {
  const points = here.filter((point) => point.buildable);
  if (!points.length) return {note: 'No policy that can be built is chosen.'};
  const measure = missMeasure(points);
  const log2Ways = Math.log2(cache.ways);
  const frame = tradeOffFrame(points, log2Ways, budget);
  // Where points coincide, the one with the fewest misses is drawn last.
  const rows = points.map((point) => ({point, state: point.state_bits,
    random: point.random_bits_per_miss, misses: measure.of(point)})).sort((a, b) => b.misses - a.misses);
  const fractions = Array.from({length: 101}, (_, step) => step / 100);
  const line = fractions.map((part) => ({state: log2Ways * part, random: log2Ways * (1 - part)}));
  const limit = (bits, scale) => Math.min(bits === null ? Infinity : bits, scale.domain()[1]);
  const allowed = budget.state === null && budget.random === null ? [] :
    [{state: limit(budget.state, frame.x), random: limit(budget.random, frame.y)}];
  const spotOf = (row) => ({x: frame.x(row.state), y: frame.y(row.random)});
  const budgetEdges = allowed.map(spotOf).flatMap(({x, y}) =>
    fractions.flatMap((part) => [{x: x * part, y}, {x, y: y + (kTradeOffHeight - y) * part}]));
  const labels = tradeOffLabels(rows, spotOf, [...line.map(spotOf), ...budgetEdges], measure.unit);

  const at = {x: {scale: 'x', field: 'state'}, y: {scale: 'y', field: 'random'}};
  const unlabelled = rows.length - labels.length;
  return {
    note: 'Each point is a policy, and a lighter one misses less. A ring marks the Pareto front: no other ' +
      'policy is as good in state, random bits and mean misses and better in one. ' +
      'It counts even differences within the noise. ' +
      'Raghavan and Snir’s line runs through the A^i, from Random to FIFO, for k ways. ' +
      'A miss that fills an empty way draws no bits.' +
      (unlabelled ? ` ${unlabelled} of ${rows.length} points have no label: point at them, or filter.` : ''),
    caption: `${shorten(trace, 70)}: ${cacheName(cache)}`,
    spec: {
      width: kTradeOffWidth,
      height: kTradeOffHeight,
      data: [
        {name: 'points', values: rows},
        {name: 'front', values: rows.filter((row) => row.point.pareto).map((row) => ({...row}))},
        {name: 'line', values: line},
        {name: 'labels', values: labels},
        {name: 'backings', values: labels.filter((label) => label.onLine).map((label) => ({...label}))},
        {name: 'budget', values: allowed},
        {name: 'key', values: tradeOffKey(log2Ways, budget, points.some((point) => point.bookmarks !== null))},
      ],
      scales: [
        ...frame.scales.map((scale) => ({...scale, zero: false})),
        {name: 'colour', type: 'linear', zero: false, range: {scheme: 'viridis'}, reverse: true,
          domain: paddedDomain(extent(rows.map((row) => row.misses)))},
      ],
      axes: frame.axes,
      legends: [{fill: 'colour', type: 'gradient', title: measure.title, gradientLength: 200, tickCount: 5,
        offset: 20}],
      marks: [
        mark('rect', 'budget', {x: 0, x2: at.x, y: at.y, y2: kTradeOffHeight, fill: kBlue, fillOpacity: 0.1,
          stroke: kBlue}),
        mark('line', 'line', {...at, stroke: kVermilion, strokeWidth: 1.5}, 'lineMarks'),
        mark('rect', 'backings', {xc: {field: 'x'}, yc: {field: 'y'}, width: {field: 'width'}, height: 14,
          fill: 'white'}),
        mark('rule', 'labels', {x: {field: 'from.x'}, y: {field: 'from.y'}, x2: {field: 'to.x'},
          y2: {field: 'to.y'}, stroke: kFaint, strokeWidth: 0.75}),
        mark('symbol', 'front', {...at, size: 480, stroke: kInk, strokeWidth: 1.5}),
        mark('symbol', 'points', {...at, size: 220, fill: {scale: 'colour', field: 'misses'}, stroke: kInk,
          strokeWidth: 0.75, tooltip: true}, 'pointMarks'),
        mark('text', 'labels', {x: {field: 'x'}, y: {field: 'y'}, text: {field: 'text'}, align: 'center',
          fontWeight: {field: 'weight'}, tooltip: true}),
        ...keyMarks('key'),
      ],
    },
  };
}
