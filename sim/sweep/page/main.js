// Reads the sweep's data and fills the page.
/* global ResultsTable, Selectors, bookmarksChart, count, distinct, drawChart, element, missRateBySizeChart,
   missRateByWaysChart, preparePoints, printable, showLevels, spreadChart, synthesisChart, tradeOffChart, vega */

/**
 * @type {{id: string, title: string, make: (selection: PageSelection) => Chart,
 *   wanted: (points: Point[]) => boolean}[]}
 */
const kCharts = [
  {id: 'trade-off', title: 'State against random bits', make: tradeOffChart, wanted: () => true},
  {id: 'spread', title: 'Miss rate, and the spread between seeds', make: spreadChart, wanted: () => true},
  {id: 'by-size', title: 'Miss rate against size', make: missRateBySizeChart,
    wanted: (points) => distinct(points, 'size').length > 1},
  {id: 'by-ways', title: 'Miss rate against ways', make: missRateByWaysChart,
    wanted: (points) => distinct(points, 'ways').length > 1},
  {id: 'bookmarks', title: 'Equitable by bookmarks', make: bookmarksChart,
    wanted: (points) => points.some((point) => point.bookmarks !== null)},
  {id: 'synthesis', title: 'Area and clock rate', make: synthesisChart,
    wanted: (points) => points.some((point) => point.synthesis)},
];

/** @param {object} sweep */
function describeSweep(sweep) {
  const file = printable(sweep.config_file);
  document.title = `${file}: dicecache sweep`;
  document.getElementById('summary').textContent = `${file}: ${count(sweep.runs, 'run')} on ` +
    `${count(distinct(sweep.points, 'trace').length, 'trace')}, by dicecache ${sweep.version}.`;
  const leftOut = document.getElementById('left-out');
  leftOut.hidden = !sweep.points_left_out;
  leftOut.textContent = `This page holds ${count(sweep.points.length, 'point')} and lacks ` +
    `${count(sweep.points_left_out, 'other')}, so its charts and Pareto fronts may be incomplete. ` +
    'results.csv has every run.';
  document.getElementById('skipped').hidden = !sweep.skipped.length;
  for (const {what, reason} of sweep.skipped) {
    document.querySelector('#skipped ul').append(element('li', printable(`${what}: ${reason}`)));
  }
  document.getElementById('command').textContent =
    sweep.options.length ? `${file}, overridden by ${printable(sweep.options.join(' '))}` : file;
  document.getElementById('config').textContent = sweep.config;
}

function fillPage() {
  const sweep = JSON.parse(document.getElementById('data').textContent);
  describeSweep(sweep);
  document.getElementById('no-charts').hidden = Boolean(vega);
  document.querySelector('footer').hidden = !vega;
  if (!sweep.points.length) {
    document.querySelectorAll('nav, #results').forEach((part) => part.remove());
    return;
  }
  preparePoints(sweep.points);
  const charts = kCharts.filter((chart) => vega && chart.wanted(sweep.points)).map((chart) => {
    const section = document.getElementById('charts').appendChild(element('section'));
    section.id = chart.id;
    return {...chart, section};
  });
  const table = new ResultsTable(sweep.points);
  const main = document.querySelector('main');
  const show = async (selection) => {
    main.setAttribute('aria-busy', 'true');
    table.show(selection);
    showLevels(selection);
    await Promise.all(charts.map(({section, title, make}) => drawChart(section, title, make(selection))));
    main.setAttribute('aria-busy', 'false');
  };
  const budget = {state: sweep.max_state_bits, random: sweep.max_random_bits};
  show(new Selectors(sweep.points, budget, show).selection());
}

fillPage();
