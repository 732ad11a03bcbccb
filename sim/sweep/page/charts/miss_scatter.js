// Misses against one price of a design, which the charts of state bits and of the worst case are made of.
/* global budgetFill, capitalized, extent, groupBy, kBlue, kColours, kFaint, kInk, kOverBudgetEntry,
   kShapes, keyMarks, kinOf, mark, mostTellingFirst, paddedDomain, pixelScale, placeKey, plotWidth, pointLabels,
   rankingMeasure, significant, spotsAlong */
/* exported scatterPlot, missScatter */

/** @type {(room: Room) => {width: number, height: number}} */
const scatterPlot = (room) => ({width: plotWidth(room, 830, 220), height: room.narrow ? 380 : 420});

/**
 * A shape and a colour for each family of several designs. A lone design has its label to name it.
 * @param {Point[]} points
 * @returns {{lookOf: (point: Point) => {shape: string, stroke: string}, key: KeyEntry[]}}
 */
function scatterLooks(points) {
  const other = {shape: kShapes[0], stroke: kFaint};
  const looks = new Map([...groupBy(points, kinOf)].filter(([, kin]) => kin.length > 1)
    .sort(([, a], [, b]) => b.length - a.length).slice(0, kShapes.length - 1)
    .map(([name], index) => [name, {shape: kShapes[index + 1], stroke: kColours[index]}]));
  const hasOthers = looks.size && points.some((point) => !looks.has(kinOf(point)));
  return {
    lookOf: (point) => looks.get(kinOf(point)) || other,
    key: [...looks, ...(hasOthers ? [['Other policies', other]] : [])]
      .map(([text, look]) => ({text, ...look, fill: look.stroke, size: 70})),
  };
}

/**
 * The designs that miss less than all that are as cheap, cheapest first.
 * @param {{price: ?number, misses: number}[]} rows
 */
function frontOf(rows) {
  const front = [];
  for (const row of rows.filter(({price}) => price !== null).sort((a, b) => a.price - b.price || a.misses - b.misses)) {
    if (!front.length || row.misses < front[front.length - 1].misses) front.push(row);
  }
  return front;
}

/**
 * @param {object} chart
 * @param {{point: Point, price: ?number, x: number}[]} chart.rows A row with no price is off the axis, at x pixels.
 * @param {{scale: object, axis: object}} chart.across The axis of the price.
 * @param {?number} chart.limit The budget for the price.
 * @param {string} chart.frontName
 * @param {{data: object[], marks: object[], key: KeyEntry[]}} [chart.extras] The marks go under the markers.
 * @param {Room} room
 * @returns {{spec: object, note: string}}
 */
function missScatter({rows: priced, across, limit, frontName, extras = {data: [], marks: [], key: []}}, room) {
  const plot = scatterPlot(room);
  const points = priced.map((row) => row.point);
  const measure = rankingMeasure(points);
  const yScale = {name: 'y', type: 'linear', zero: false, range: [plot.height, 0],
    domain: paddedDomain(extent(points.map(measure.of)), 0, 0.12)};
  const [x, y] = [across.scale, yScale].map(pixelScale);
  const {lookOf, key: familyKey} = scatterLooks(points);
  const rows = priced.map((row) => {
    const [look, misses] = [lookOf(row.point), measure.of(row.point)];
    return {...row, ...look, fill: budgetFill(row.point, look.stroke), misses, y: y(misses),
      x: row.price === null ? row.x : x(row.price)};
  });

  const front = frontOf(rows);
  const axisEnd = x.range()[1];
  const steps = front.flatMap((row, index) =>
    [{x: row.x, y: row.y}, {x: index + 1 < front.length ? front[index + 1].x : axisEnd, y: row.y}]);
  const edge = limit !== null && x(limit) > 0 && x(limit) <= axisEnd ? [{price: limit, x: x(limit)}] : [];
  const lines = [...steps.slice(1).flatMap((corner, index) => spotsAlong(steps[index], corner)),
    ...edge.flatMap((line) => spotsAlong({x: line.x, y: 0}, {x: line.x, y: plot.height}))];

  const rowOf = new Map(rows.map((row) => [row.point, row]));
  const ranked = mostTellingFirst(points, front.map((row) => row.point)).map((point) => rowOf.get(point));
  const isNamed = ({point}) => point.honours.fewestMisses || point.honours.bestGuarantee;
  const labels = pointLabels(ranked.map((row) => ({...row, text: row.point.label, bold: isNamed(row)})), lines, plot,
    room.narrow ? 10 : 22);
  const rings = rows.filter(isNamed).map((row) =>
    ({...row, shape: row.point.honours.fewestMisses ? 'circle' : 'square'}));
  const key = [
    ...rings.map(({point, shape}) => ({shape, size: 250, stroke: kInk, text: !point.honours.fewestMisses ?
      'Best guarantee' :
      `${capitalized(point.honours.merit)}${point.honours.bestGuarantee ? ', best guarantee' : ''}`})),
    ...(front.length ? [{text: frontName, size: 0, stroke: '#9aa1aa', dash: []}] : []),
    ...edge.map(() => ({text: `Budget: ${significant(limit, 7)}`, size: 0, stroke: kBlue, dash: [5, 3]})),
    ...(points.some((point) => !point.within_budget) ? [kOverBudgetEntry] : []),
    ...extras.key,
    ...familyKey,
  ];

  const at = {x: {field: 'x'}, y: {field: 'y'}};
  return {
    note: labels.note,
    spec: {
      ...plot,
      // Where points coincide, the most telling is drawn last.
      data: [{name: 'points', values: ranked.reverse()}, {name: 'front', values: front.map((row) => ({...row}))},
        {name: 'steps', values: steps}, {name: 'budget', values: edge}, {name: 'rings', values: rings},
        {name: 'key', values: placeKey(key, room, plot)}, ...labels.data, ...extras.data],
      scales: [across.scale, yScale],
      axes: [across.axis, {scale: 'y', orient: 'left', grid: true, tickCount: 7, title: measure.title}],
      marks: [
        ...extras.marks,
        mark('rule', 'budget', {x: at.x, y: 0, y2: plot.height, stroke: kBlue, strokeWidth: 1.5, strokeDash: [5, 3]}),
        mark('line', 'steps', {...at, stroke: '#9aa1aa', strokeWidth: 1.5}),
        ...labels.under,
        mark('symbol', 'points', {...at, shape: {field: 'shape'}, size: 80, fill: {field: 'fill'},
          stroke: {field: 'stroke'}, strokeWidth: 1.5, tooltip: true}, 'pointMarks'),
        mark('symbol', 'rings', {...at, shape: {field: 'shape'}, size: 360, stroke: kInk, strokeWidth: 1.5}),
        labels.over,
        ...keyMarks('key'),
      ],
    },
  };
}
