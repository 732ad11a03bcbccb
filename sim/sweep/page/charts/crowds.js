// Which designs a chart keeps, or names, when it has no room for all.
/* global groupBy */
/* exported kinOf, mostTellingFirst, mostTelling, shownOf */

/** @typedef {Pick<Point, 'family'|'misses'|'within_budget'|'honours'>} Ranked */

/** @type {(item: Ranked) => string} The family, but one for all guarded policies, which echo the others. */
const kinOf = ({family}) => family.startsWith('guarded-') ? 'guarded-…' : family;

/**
 * The recommended come first. The best of each family then comes before the rest, or one family's
 * many options would crowd out all others.
 * @template {Ranked} Item
 * @param {Item[]} items
 * @param {Item[]} [favoured] These follow the recommended.
 * @returns {Item[]}
 */
function mostTellingFirst(items, favoured = []) {
  const best = [...items].sort((a, b) => b.within_budget - a.within_budget || a.misses - b.misses);
  return [...new Set([
    ...best.filter(({honours}) => honours.fewestMisses), ...best.filter(({honours}) => honours.bestGuarantee),
    ...favoured, ...[...groupBy(best, kinOf).values()].map(([first]) => first), ...best,
  ])];
}

/** @type {<Item extends Ranked>(items: Item[], limit: number) => Item[]} Those that miss least first. */
const mostTelling = (items, limit) => mostTellingFirst(items).slice(0, limit).sort((a, b) => a.misses - b.misses);

/** @type {(shown: number, all: number) => string} For the note of a chart that used mostTelling. */
const shownOf = (shown, all) => shown === all ? '' :
  ` These are ${shown} of ${all} designs, with the best of each family first: filter to see others.`;
