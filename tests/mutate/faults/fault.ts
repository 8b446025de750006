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
