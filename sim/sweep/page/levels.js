// The table of a hierarchy's levels, under each policy of the chosen trace and cache.
/* global count, element, fewestMisses, fixed, oncePerName, percent, printable */
/* exported showLevels */

/**
 * @typedef {object} Level Means over seeds.
 * @property {string} name
 * @property {number} accesses
 * @property {number} misses
 * @property {number} writebacks
 * @property {number} miss_rate Of its own accesses.
 * @property {number} global_miss_rate Of the first level's accesses.
 * @property {number} [mpki]
 */

const kMostPoliciesWithLevels = 30;

/** @type {(point: Point, level: Level, isFirst: boolean) => HTMLElement} */
function levelRow(point, level, isFirst) {
  const row = element('tr');
  row.append(element('td', isFirst ? printable(point.name) : '', 'text'), element('td', level.name, 'text'));
  const figures = [fixed(level.accesses, 0), fixed(level.misses, 0), percent(level.miss_rate),
    percent(level.global_miss_rate), level.mpki === undefined ? '' : fixed(level.mpki, 3), fixed(level.writebacks, 0)];
  row.append(...figures.map((figure) => element('td', figure)));
  return row;
}

/** @param {PageSelection} selection */
function showLevels(selection) {
  const all = oncePerName(selection.here.filter((point) => point.levels));
  const shown = fewestMisses(all, kMostPoliciesWithLevels);
  document.getElementById('levels').hidden = !shown.length;
  document.querySelector('#levels tbody').replaceChildren(
    ...shown.flatMap((point) => point.levels.map((level, index) => levelRow(point, level, index === 0))));
  document.getElementById('levels-left-out').textContent =
    all.length > shown.length ? `The ${count(all.length - shown.length, 'other')} are in results.csv.` : '';
}
