import { toInput, toRequest } from "../../../bench/flow/problem.ts";
import { THIS_HOST } from "../../../src/flow/binding/machine.ts";
import { findCompiler, findTbb, recipeFor } from "../../../src/flow/binding/toolchain.ts";
import { MaxFlow } from "../../../src/flow/kernel/max_flow.ts";
import { NetworkBuilder } from "../../../src/flow/kernel/network_builder.ts";
import { UNREACHED } from "../../../src/flow/kernel/preflow.ts";
import { relabelGlobally } from "../../../src/flow/kernel/push_relabel.ts";
import { Region } from "../../../src/flow/kernel/region.ts";
import { assert } from "../../support/assert.ts";
import { AugmentingPaths, randomProblem, randomStream } from "../support.ts";

Deno.test("the TypeScript solver finds the flow and both cuts of a plain solver, also after piercing", () => {
  const region = new Region(), builder = new NetworkBuilder(), maxFlow = new MaxFlow(), { flow } = maxFlow;
  let augmentations = 0;
  for (let seed = 0; seed < 150; seed++) {
    const { instance: { nets, netWeights, blocks: kWay } } = randomProblem(seed, 60), random = randomStream(seed);
    const blocks = kWay.map((block) => block % 2), input = toInput({ nets, netWeights, blocks });
    region.grow(input, toRequest(input, [], { delta: seed % 3 }));
    const network = builder.build(region, seed % 2 === 0);
    const oracle = new AugmentingPaths();
    const nodeOf = (pin) => region.indexPlusOne[pin] > 0 ? region.indexPlusOne[pin] + 1 : blocks[pin];
    nets.forEach((pins, net) => {
      const nodes = pins.map(nodeOf);
      if (!nodes.includes(0) || !nodes.includes(1)) oracle.addNet(nodes, netWeights[net]);
    });
    const expectAgreement = (side) => {
      relabelGlobally(flow, side);
      assert.equal(flow.value / network.scale + 0, oracle.solve(), `seed ${seed}`);
      for (const terminal of [0, 1]) {
        const reached = oracle.parentsFrom(terminal);
        for (let i = 0; i < region.size; i++) assert.equal(flow.labels[terminal][i] !== UNREACHED, reached.has(i + 2));
      }
    };
    assert.ok(maxFlow.start(network, seed % 2, { time: Infinity, stop: input.stop }));
    expectAgreement(seed % 2);
    for (let vertex = 0; vertex < region.size; vertex += 1 + random(8)) {
      const side = region.sideOf(vertex), before = flow.value;
      flow.pierce(side, vertex);
      oracle.addNet([side, vertex + 2], Infinity);
      assert.ok(maxFlow.augment(side));
      expectAgreement(side);
      augmentations += flow.value > before;
    }
  }
  assert.ok(augmentations > 100);
});

const compiler = Deno.build.os === "windows" ? undefined : findCompiler(THIS_HOST);

Deno.test("the native solvers and constructions pass native_test.cpp", { ignore: !compiler }, async () => {
  const { command, args, output } = recipeFor(THIS_HOST, compiler, findTbb(THIS_HOST, compiler));
  const folder = await Deno.makeTempDir();
  try {
    const asProgram = { "flowpart.cpp": `${import.meta.dirname}/../native_test.cpp`, "-O3": "-O0", [output]: "test" };
    const flags = args.filter((arg) => !["-shared", "-dynamiclib"].includes(arg)).map((arg) => asProgram[arg] ?? arg);
    for (const step of [new Deno.Command(command, { args: flags, cwd: folder }), new Deno.Command(`${folder}/test`)]) {
      const { success, stdout, stderr } = await step.output();
      assert.ok(success, new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr));
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});
