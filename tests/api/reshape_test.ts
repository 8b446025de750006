import { Hypergraph, reshape } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { range, seededDraw } from "../support/instances.ts";

Deno.test("every mix of changes keeps each vertex's id and each of its weights", () => {
  const draw = seededDraw(11);
  for (let round = 0; round < 200; round++) {
    const vertexCount = 3 + draw(9), vertexIds = range(vertexCount).map((vertex) => `v${vertex * 7 % 13}`);
    const nets = range(20 + draw(9)).map(() => range(vertexCount).filter(() => draw(3) === 0));
    const drawRows = (count) =>
      count > 0 ? range(vertexCount).map(() => range(count).map(() => draw(99) / 4)) : undefined;
    const own = drawRows(draw(4)), given = drawRows(draw(2) * (1 + draw(3)));
    const weights = own && { weightCount: own[0].length, vertexWeights: own.flat() };
    const input = Hypergraph.from({ vertexCount, nets, vertexIds, ...weights });
    const byId = given && new Map(given.map((row, vertex) => [vertexIds[vertex], row]).reverse());
    const vertexWeights = [given, given?.flat(), byId][draw(3)];
    const changes = { vertexWeights, commonNodes: draw(3) || undefined, balanceDegree: draw(2) === 0 };

    const found = reshape(input, changes);
    const degreeOf = (vertex) => found.pins.filter((pin) => pin === vertex).length;
    const expected = range(vertexCount).map((vertex) => [
      ...(given ?? own)?.[vertex] ?? [1],
      ...changes.balanceDegree ? [degreeOf(vertex)] : [],
    ]);
    assert.deepEqual(
      [found.vertexIds, found.weightCount, Array.from(found.vertexWeights ?? range(vertexCount).fill(1))],
      [vertexIds, expected[0].length, expected.flat()],
      `round ${round}`,
    );
  }
});
