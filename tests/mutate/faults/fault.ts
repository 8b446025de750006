/** A fault replaces a text that occurs once in its file, and names the tests that must notice it. */

export const fault = (name, file, text, replacement, tests) => ({
  name,
  file: `src/${file}`,
  text,
  replacement,
  tests: `tests/${tests}`,
});

export const pythonFault = (name, file, text, replacement, tests) => ({
  name,
  file: `python/flowpart/${file}`,
  text,
  replacement,
  tests: `python/tests/${tests}`,
});

// The tests that several faults name.
export const FM = "refinement/fm";
export const FLOWS = "refinement/flow";
export const REBALANCING = "balance/balancer_test.ts";
export const BORDERS = "constraints/borders_test.ts";
export const CYCLE = "multilevel/cycle_test.ts";
export const PITFALLS = "search/pitfalls_test.ts";
export const STEPS = "search/steps_test.ts";
export const SEARCH = "search/search_test.ts";
export const MAPPING = "initial/mapping_test.ts";
export const OPTIMA = "search/optima_test.ts";
