/** The arrays that follow a request's line as raw bytes. */
import { InputError, type ResourceError } from "../../host/errors.ts";
import { MAX_COUNT, sharedBytes } from "../../hypergraph/hypergraph.ts";
import type { Input } from "./input.ts";

const TYPES = { uint8: Uint8Array, int32: Int32Array, float64: Float64Array };

export type NumberArray = Uint8Array | Int32Array | Float64Array;

interface Description {
  type: keyof typeof TYPES;
  length: number;
}

/** Nothing says where the next request starts, so the process cannot go on. */
export class LostPlace extends InputError {}

/** Reads each array straight into the shared memory that the search will use. */
export async function readArrays(input: Input, descriptions: unknown = []): Promise<NumberArray[]> {
  if (!Array.isArray(descriptions) || !descriptions.every(isDescription)) {
    const example = `[{"type": "int32", "length": 5}, {"type": "float64", "length": 2}]`;
    throw new LostPlace(`\`arrays\` must be a list such as ${example}, with lengths up to ${MAX_COUNT}`);
  }
  const arrays: NumberArray[] = [];
  let shortage: ResourceError | undefined;
  for (const [index, { type, length }] of descriptions.entries()) {
    const size = length * TYPES[type].BYTES_PER_ELEMENT;
    let buffer: SharedArrayBuffer | undefined;
    try {
      if (!shortage) buffer = sharedBytes(size);
    } catch (error) {
      // The bytes are still passed over, so that the next request is found.
      shortage = error as ResourceError;
    }
    if (!await input.bytes(size, buffer && new Uint8Array(buffer))) {
      throw new LostPlace(`the input ends within the ${size} bytes of array ${index}`);
    }
    if (buffer) arrays.push(new TYPES[type](buffer as never));
  }
  if (shortage) throw shortage;
  return arrays;
}

function isDescription(value: Partial<Description> | null): value is Description {
  const { type = "", length = -1 } = value ?? {};
  return Object.hasOwn(TYPES, type) && Number.isInteger(length) && length >= 0 && length <= MAX_COUNT;
}

/** Hands each array out once: a hypergraph changes its arrays in place, so two places cannot share one. */
export function takeArray(arrays: (NumberArray | undefined)[], index: unknown): NumberArray {
  const array = Number.isInteger(index) ? arrays[index as number] : undefined;
  if (!array) {
    const expected = `each of the ${arrays.length} in \`arrays\` may be named once, counting from 0`;
    throw new InputError(`there is no array ${JSON.stringify(index)}: ${expected}`);
  }
  arrays[index as number] = undefined;
  return array;
}
