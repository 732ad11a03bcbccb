// The controls that choose a trace, a cache, a generator and policies.
/* global cacheKey, cacheName, distinct, element, groupBy, oncePerName, sameCache, shorten */
/* exported Selectors */

/**
 * @typedef {object} PageSelection
 * @property {string} trace
 * @property {Point} cache Any point of the chosen cache.
 * @property {Point[]} all Whatever is chosen.
 * @property {Point[]} everywhere The chosen generator and policies, on every trace and cache.
 * @property {Point[]} onTrace Those of the chosen trace.
 * @property {Point[]} here Those of the chosen trace and cache.
 * @property {Overall} [overall] The recommendation across the traces, for the chosen cache.
 * @property {{state: ?number, random: ?number, worstCase: ?number}} budget
 */

/**
 * @param {string} id
 * @param {string[]} names
 * @returns {HTMLSelectElement}
 */
function fillSelect(id, names) {
  const select = document.getElementById(id);
  for (const name of names) select.append(element('option', shorten(name, 120)));
  return select;
}

/** @type {(traces: string[]) => string[]} A closed list shows only the start of a name. */
function withoutSharedFolder(traces) {
  const folder = traces[0].slice(0, traces[0].lastIndexOf('/') + 1);
  return traces.every((trace) => trace.startsWith(folder)) ? traces.map((trace) => trace.slice(folder.length)) : traces;
}

class Selectors {
  /**
   * @param {object} sweep With at least one point.
   * @param {(selection: PageSelection) => void} onChange
   */
  constructor(sweep, onChange) {
    const {points} = sweep;
    this.budget = {state: sweep.max_state_bits, random: sweep.max_random_bits, worstCase: sweep.max_worst_case};
    this.overall = sweep.overall;
    const byTrace = groupBy(points, (point) => point.trace);
    this.points = [...byTrace.values()].flatMap(oncePerName);
    this.traces = [...byTrace.keys()];
    this.trace = fillSelect('trace', withoutSharedFolder(this.traces));

    const caches = [...groupBy(points, cacheKey).values()]
      .sort(([a], [b]) => a.size - b.size || a.ways - b.ways || a.line - b.line);
    this.caches = caches.map(([point]) => point);
    this.cache = fillSelect('cache', this.caches.map(cacheName));
    // The page opens on the cache with the most to show.
    this.cache.selectedIndex = caches.reduce((best, group, index) =>
      (group.length - caches[best].length || group[0].ways - caches[best][0].ways) > 0 ? index : best, 0);

    this.generators = distinct(points.filter((point) => point.randomized), 'rng');
    this.generator = fillSelect('generator', ['all', ...this.generators]);
    this.generator.parentElement.hidden = this.generators.length < 2;
    this.policy = document.getElementById('policy');

    this.offerCaches();
    this.trace.addEventListener('change', () => this.offerCaches());
    for (const select of [this.trace, this.cache, this.generator]) {
      select.addEventListener('change', () => onChange(this.selection()));
    }
    this.policy.addEventListener('input', () => onChange(this.selection()));
  }

  /** A workload whose spelling holds k is another trace at each number of ways, so lacks some caches. */
  offerCaches() {
    const trace = this.traces[this.trace.selectedIndex];
    const present = new Set(this.points.filter((point) => point.trace === trace).map(cacheName));
    const options = [...this.cache.options];
    for (const option of options) option.disabled = !present.has(option.text);
    if (this.cache.selectedOptions[0].disabled) options.find((option) => !option.disabled).selected = true;
  }

  /** @returns {PageSelection} */
  selection() {
    const trace = this.traces[this.trace.selectedIndex];
    const cache = this.caches[this.cache.selectedIndex];
    const generator = this.generators[this.generator.selectedIndex - 1];
    const wanted = this.policy.value.trim().toLowerCase();
    const everywhere = this.points.filter((point) =>
      (generator === undefined || !point.randomized || point.rng === generator) &&
      (point.policy.toLowerCase().includes(wanted) || point.label.toLowerCase().includes(wanted)));
    const onTrace = everywhere.filter((point) => point.trace === trace);
    const here = onTrace.filter((point) => sameCache(point, cache));
    const overall = this.overall.find((entry) => sameCache(entry, cache));
    return {trace, cache, all: this.points, everywhere, onTrace, here, overall, budget: this.budget};
  }
}
