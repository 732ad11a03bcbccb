// How series are told apart: by colour, and always by shape or dash too.
/* exported kInk, kFaint, kBlue, kVermilion, kColours, kShapes, familyLook, budgetFill */

const kInk = '#1c1f23';
const kFaint = '#555c66';
const kBlue = '#0072b2';
const kVermilion = '#d55e00';
// The first seven are Okabe and Ito's, which colour-blind readers can tell apart.
const kColours = [kBlue, kVermilion, '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#6a2c91', '#8a5a1e',
  '#7a9a01', '#b0123c', '#8c8c8c', '#14286e', '#00c2b2', '#ff4fa3', '#1e5a28', '#9b8cff', '#ff8f73'];
const kShapes = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'cross', 'triangle-right',
  'triangle-left'];
const kDashes = [[], [7, 3], [2, 3], [9, 3, 2, 3], [13, 4]];

/**
 * The counts of shapes and dashes share no factor, so 40 families all differ.
 * @param {number} family Counts from 0.
 */
const familyLook = (family) => ({shape: kShapes[family % kShapes.length], dash: kDashes[family % kDashes.length]});

/** @type {(point: Point, colour: string) => string} A marker over the budget is hollow. */
const budgetFill = (point, colour) => point.within_budget ? colour : 'white';
