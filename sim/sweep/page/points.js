// The sweep's results, and what follows from them.
/* global fileName, shorten */
/* exported groupBy, distinct, extent, sameCache, cacheKey, markParetoFront, preparePoints, withTraceNames,
   oncePerName, fewestMisses, missMeasure, weighsMisses, kOtherScores, measureName, scoreName, rankingMeasure */

/**
 * @typedef {object} WorstCase
 * @property {?string} ratio A fraction, an integer or "inf".
 * @property {?number} value
 * @property {boolean} exact
 * @property {'computed'|'theorem'|'unknown'} source
 * @property {boolean} fits_random_bits Whether the budget has those that any trace can make it draw.
 * @property {?string} warning If the ratio is for ideal bits or an ideal hash that the design may be far from.
 *
 * @typedef {object} Point One trace, cache, policy and generator, averaged over seeds.
 * @property {?string} trace Null in a mean across the traces.
 * @property {number} [traces] How many such a mean is of.
 * @property {number} size
 * @property {number} sets
 * @property {number} ways
 * @property {number} line
 * @property {string} rng
 * @property {string} policy
 * @property {string} family
 * @property {?number} bookmarks
 * @property {boolean} randomized
 * @property {number} seeds
 * @property {number} accesses
 * @property {number} misses
 * @property {number} miss_rate
 * @property {?number} miss_rate_interval Half the width of the 95% interval.
 * @property {number} miss_rate_min
 * @property {number} miss_rate_max
 * @property {number} [instructions] If the trace tells.
 * @property {number} [mpki] Misses for each thousand of them.
 * @property {?number} misses_over_opt
 * @property {number} miss_cost The misses, each weighed by its cost.
 * @property {?number} cost_over_opt
 * @property {?number} score What the recommendation makes least.
 * @property {?{chance: number, misses: number, exact: boolean}[]} [tail] This and the next two, if asked for.
 * @property {?string} [why_no_tail]
 * @property {[number, number][]} [tail_curve] Without a tail it is named estimated_curve.
 * @property {boolean} within_budget
 * @property {number} state_bits_per_set
 * @property {number} state_bits_shared
 * @property {number} state_bits For a set, with its share of the shared ones.
 * @property {string[]} caveats
 * @property {number} random_bits_per_miss
 * @property {WorstCase} worst_case
 * @property {?{luts: number, flip_flops: number, gate_equivalents: ?number, fmax_mhz: ?number}} synthesis
 * @property {?{state_um2: number, logic_um2: number, generator_um2: number, total_um2: number,
 *   share_of_cache: number}} [area]
 * @property {?number} [victim_cycles]
 * @property {number} bypasses
 * @property {Core[]} [cores]
 * @property {Level[]} [levels] This and the next three, if there is a hierarchy.
 * @property {number} [mean_access_time]
 * @property {number} [memory_read_bytes]
 * @property {number} [memory_write_bytes]
 * @property {?string} traceName As short as tells it from the others. From preparePoints.
 * @property {string} name The policy, and the generator where that matters. From preparePoints.
 * @property {string} label A short form of the name. From preparePoints.
 * @property {string} generatorSuffix What the label says of the generator. From preparePoints.
 * @property {boolean} buildable False for a policy that reads the future. From preparePoints.
 * @property {boolean} pareto From preparePoints.
 * @property {Honours} honours This and the rest are from markRecommended.
 * @property {OverallDesign} [across] Its design, across the traces.
 * @property {boolean} isHeadline Whether the page's first sentence recommends its design.
 * @property {string} ranking The sweep's --rank-by.
 * @property {?number} scoreRatio The score over the baseline's.
 * @property {string} baseline Whose that is.
 */

/**
 * @template Item, Key
 * @param {Item[]} items
 * @param {(item: Item) => Key} keyOf
 * @returns {Map<Key, Item[]>}
 */
function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** @type {(items: object[], field: string) => any[]} In order of first appearance. */
const distinct = (items, field) => [...new Set(items.map((item) => item[field]))];

/** @type {(values: number[]) => [number, number]} */
const extent = (values) => values.reduce(
  ([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

/** @type {(a: Point, b: Point) => boolean} */
const sameCache = (a, b) => a.sets === b.sets && a.ways === b.ways && a.line === b.line;

/** @type {(point: Point) => string} */
const cacheKey = (point) => `${point.sets} ${point.ways} ${point.line}`;

/** @param {Point[]} rivals Points of one trace and cache. */
function markParetoFront(rivals) {
  const costs = ['misses', 'state_bits', 'random_bits_per_miss'];
  const dominates = (a, b) =>
    costs.every((cost) => a[cost] <= b[cost]) && costs.some((cost) => a[cost] < b[cost]);
  // In this order, whatever dominates a point comes before it.
  rivals.sort((a, b) => costs.reduce((order, cost) => order || a[cost] - b[cost], 0));
  const front = [];
  for (const point of rivals) {
    point.pareto = !front.some((better) => dominates(better, point));
    if (point.pareto) front.push(point);
  }
}

/**
 * Files' names, with as many of their folders as tell them apart.
 * @param {string[]} traces
 * @returns {Map<string, string>}
 */
function traceNames(traces) {
  return new Map([...groupBy(traces, fileName)].flatMap(([name, namesakes]) => {
    if (namesakes.length === 1) return [[namesakes[0], name]];
    const shared = namesakes[0].split('/')
      .findIndex((folder, depth) => namesakes.some((trace) => trace.split('/')[depth] !== folder));
    return namesakes.map((trace) => [trace, trace.split('/').slice(shared).join('/')]);
  }));
}

/** @type {(sentence: string, points: Point[]) => string} With names in place of the traces' paths. */
function withTraceNames(sentence, points) {
  const names = new Map(points.map((point) => [point.trace, point.traceName]));
  return [...names.keys()].sort((a, b) => b.length - a.length)
    .reduce((text, trace) => text.split(` ${trace}`).join(` ${names.get(trace)}`), sentence);
}

/** @param {Point[]} points Gain the fields that the program does not write. */
function preparePoints(points) {
  const generatorsDiffer = distinct(points.filter((point) => point.randomized), 'rng').length > 1;
  const names = traceNames(distinct(points, 'trace'));
  for (const point of points) {
    point.traceName = names.get(point.trace);
    const named = generatorsDiffer && point.randomized;
    point.name = named ? `${point.policy} ${point.rng}` : point.policy;
    point.generatorSuffix = named ? ` · ${shorten(point.rng, 30)}` : '';
    point.label = shorten(point.policy.replace(':bookmarks=', ' B='), 30) + point.generatorSuffix;
    point.buildable = point.family !== 'opt';
    point.pareto = false;
  }
  groupBy(points.filter((point) => point.buildable),
    (point) => `${cacheKey(point)} ${point.trace}`).forEach(markParetoFront);
}

/** @type {(points: Point[]) => Point[]} A deterministic policy is the same under each generator. */
const oncePerName = (points) =>
  [...groupBy(points, (point) => `${cacheKey(point)} ${point.name}`).values()]
    .map((same) => same[0]);

/** @type {(points: Point[], limit: number) => Point[]} Best first. */
const fewestMisses = (points, limit) => [...points].sort((a, b) => a.misses - b.misses).slice(0, limit);

/**
 * Misses over OPT's where every point has that, and otherwise the miss rate.
 * @param {Point[]} points
 * @returns {{title: string, unit: string, of: (point: Point) => number}}
 */
function missMeasure(points) {
  return points.every((point) => point.misses_over_opt !== null) ?
    {title: 'Misses ÷ OPT’s misses', unit: '×', of: (point) => point.misses_over_opt} :
    {title: 'Miss rate (% of accesses)', unit: '%', of: (point) => 100 * point.miss_rate};
}

/** @type {(points: Point[]) => boolean} */
const weighsMisses = (points) => points.some((point) => point.miss_cost !== point.misses);

/** The rankings that go by something other than all the misses, or a bound on them. */
const kOtherScores = {'demand-misses': 'Demand misses', 'traffic': 'Traffic', 'time': 'Access time'};

/**
 * The name of what `rankingMeasure` gives.
 * @param {string} ranking
 * @param {Point[]} points
 */
const measureName = (ranking, points) => kOtherScores[ranking] ?? (weighsMisses(points) ? 'Cost' : 'Misses');

/** @param {Point[]} points Not empty. */
function scoreName(points) {
  const [{ranking}] = points;
  return ranking === 'tail' ? 'Bound on misses' : measureName(ranking, points);
}

/**
 * What the recommendation goes by, except that misses stand in for a bound on them.
 * @param {Point[]} points
 * @returns {{title: string, of: (point: Point) => number}}
 */
function rankingMeasure(points) {
  if (points[0].ranking in kOtherScores) {
    return {title: `${scoreName(points)} ÷ ${points[0].baseline}`, of: (point) => point.scoreRatio};
  }
  if (!weighsMisses(points)) return missMeasure(points);
  return points.every((point) => point.cost_over_opt !== null) ?
    {title: 'Cost of misses ÷ OPT’s', of: (point) => point.cost_over_opt} :
    {title: 'Cost of misses for each access', of: (point) => point.miss_cost / point.accesses};
}
