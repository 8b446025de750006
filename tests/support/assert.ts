import { checkAllCosts } from "../../src/problem/plan.ts";

export { default as assert } from "node:assert/strict";

// In every test, the cost that the search believes must be the scorer's.
checkAllCosts();
