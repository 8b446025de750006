/** Faults of one line, most of which leave every partition valid and only make it worse. */
import refinement from "./faults/refinement.ts";
import search from "./faults/search.ts";
import surroundings from "./faults/surroundings.ts";

export const FAULTS = [...refinement, ...search, ...surroundings];
