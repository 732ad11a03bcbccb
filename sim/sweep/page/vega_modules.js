// Joins the files of Vega, which are its bundle or, from Debian, separate UMD modules.
/* exported loadVegaModule, joinVegaModules */

/** @type {Object<string, object>} The exports of each module, by its name. */
const vegaModules = {};

/**
 * The bundle, named vega, has the exports of every module but the interpreter.
 * @param {string} name
 */
function vegaModule(name) {
  // The file and the module of vega-selections differ by a letter.
  return vegaModules[name.replace(/selections$/, 'selection')] || vegaModules.vega;
}

/**
 * @param {string} name
 * @param {(define: Function) => void} source The module's text, which calls AMD's define.
 */
function loadVegaModule(name, source) {
  const exports = {};
  const define = (needs, factory) => factory(...needs.map((need) => need === 'exports' ? exports : vegaModule(need)));
  define.amd = true;
  source(define);
  vegaModules[name] = exports;
}

/** @returns {?object} What the charts use of Vega; null in a program that was built without it. */
function joinVegaModules() {
  if (!vegaModule('vega-view')) return null;
  if (!vegaModules.vega) {
    Object.assign(vegaModule('vega-dataflow').transforms, vegaModule('vega-transforms'),
      vegaModule('vega-view-transforms'), vegaModule('vega-encode'));
  }
  return {
    View: vegaModule('vega-view').View,
    parse: vegaModule('vega-parser').parse,
    scale: vegaModule('vega-scale').scale,
    textMetrics: vegaModule('vega-scenegraph').textMetrics,
    expressionInterpreter: vegaModule('vega-interpreter').expressionInterpreter,
  };
}
