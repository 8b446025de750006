/** Opens reports in browsers. Set FLOWPART_SCREENSHOTS to a folder to keep a picture of each. */
import { REFINER_NAMES } from "../../../src/refinement/refiner.ts";
import { Folder, gridFile, lines } from "../harness.ts";
import { assert } from "../../support/assert.ts";
import { browserTest, keepPicture } from "../../support/browser.ts";
import { grid, range } from "../../support/instances.ts";

const AWKWARD_NAME = `<img src=x>&amp;"it's".hgr`;

/** What a reader would see. Runs in the page. */
function inspect() {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const shown = (selector) =>
    all(selector).filter((element) => element.closest("svg.target")?.checkVisibility() ?? true);
  const texts = shown("svg text, .axis").filter((text) => text.getBoundingClientRect().width > 0);
  const labels = texts.map((text) => text.getBoundingClientRect());
  const sizeOf = (text) => parseFloat(getComputedStyle(text).fontSize) * (text.getScreenCTM?.().a ?? 1);
  const isCutOff = ({ left, right }) => left < 0 || right > innerWidth;
  const paint = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const channelsOf = (element) => {
    paint.fillStyle = getComputedStyle(element).color;
    paint.fillRect(0, 0, 1, 1);
    return [...paint.getImageData(0, 0, 1, 1).data];
  };
  const barsOf = (selector) =>
    [...all("section")[0].querySelectorAll(selector)].map((bar) => bar.getBoundingClientRect());
  // Firefox's box of a line of text reaches two pixels above and below its letters.
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top + 4 < b.bottom && b.top + 4 < a.bottom;
  return {
    title: all("h1")[0].textContent,
    headings: all("h2").map((heading) => heading.textContent),
    text: document.body.innerText,
    foreignElements: all("img, script, link").length,
    bars: barsOf("rect.within:not(.pale)").map(({ width, height }) => ({ width, height })),
    axes: all(".axis").map((title) => title.textContent),
    cellFigures: texts.filter((text) => text.matches(".square :is(.on-strong, .on-pale)")).length,
    colours: [getComputedStyle(document.body).backgroundColor, getComputedStyle(all("h1")[0]).color],
    smallestLabel: Math.min(...texts.map(sizeOf)),
    cutOff: [...labels, ...shown("circle").map((node) => node.getBoundingClientRect())].filter(isCutOff).length,
    stepColours: all(".legend [class^=step]").map(channelsOf),
    problems: all(".problem p, .problem li").map((problem) => problem.textContent),
    charts: all("h3").map((heading) => [heading.textContent, heading.nextSibling.querySelectorAll(".outside").length]),
    nodes: shown(".target circle").map((node) => {
      const { x, y, width } = node.getBoundingClientRect(),
        texts = [...node.parentNode.querySelectorAll("title, text")];
      return { x, y, width, colour: getComputedStyle(node).fill, texts: texts.map((text) => text.textContent) };
    }),
    links: Object.fromEntries(
      shown(".target line").map((line) => [line.textContent, parseFloat(getComputedStyle(line).strokeWidth)]),
    ),
    trafficLabels: shown(".traffic").map((label) => label.textContent),
    overlappingLabels: labels.filter((a, i) => labels.slice(0, i).some((b) => overlap(a, b))).length,
    overflows: document.documentElement.scrollWidth > innerWidth,
  };
}

browserTest("the report in a browser", async (page, test, browser) => {
  using folder = new Folder({ [AWKWARD_NAME]: gridFile(64) });
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    return new Response(Deno.readFileSync(folder.at(new URL(url).pathname.slice(1))), {
      headers: { "Content-Type": "text/html" },
    });
  });
  const [requests, complaints] = [[], []];
  // Firefox draws the marker of <details> with a font of its own.
  page.on("request", (request) => request.url().startsWith("data:font/") || requests.push(request.url()));
  page.on("console", (message) => complaints.push(message.text()));
  /** Checks the report on a phone, at the least width that shows every label, and on a desk. Returns the last view, with the first. */
  const open = async (name, flags, input) => {
    const { stdout } = await folder.run([...flags.split(" "), "--json", "--report", `${name}.html`, input]);
    const url = `http://127.0.0.1:${server.addr.port}/${name}.html`;
    await page.goto(url);
    let seen, onPhone;
    for (const width of [390, 820, 1000]) {
      await page.setViewport({ width, height: 800 });
      seen = await page.evaluate(inspect);
      onPhone ??= seen;
      await keepPicture(page, `report-${name}-${browser}-${width}`);
      const { foreignElements, overlappingLabels, cutOff, overflows, smallestLabel } = seen;
      assert.deepEqual([width, foreignElements, overlappingLabels, cutOff, overflows], [width, 0, 0, 0, false]);
      assert.ok(smallestLabel >= 11, `a label has ${smallestLabel} px at a width of ${width}`);
    }
    assert.deepEqual([requests.splice(0).filter((request) => request !== url), complaints], [[], []]);
    return { ...seen, onPhone, result: JSON.parse(stdout) };
  };
  for (const [name, check] of Object.entries(CHECKS)) await test.step(name, () => check(open, folder, page));
  // Firefox cannot be told to change its theme while it runs.
  if (browser !== "Chromium") return;
  await test.step("it follows a dark theme", async () => {
    const isLight = (colour) => colour.match(/\d+/g).every((channel) => channel > 200);
    for (const [value, expected] of [["light", [true, false]], ["dark", [false, true]]]) {
      await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
      assert.deepEqual((await open(value, "--k 8 --preset fast", AWKWARD_NAME)).colours.map(isLight), expected);
    }
  });
});

const CHECKS = {
  async "it is readable at k = 2 and k = 256, loads nothing, and shows file names as text"(open) {
    for (const [k, preset] of [[2, "quality"], [256, "fast"]]) {
      const seen = await open(k, `--k ${k} --preset ${preset}`, AWKWARD_NAME);
      assert.equal(seen.title, `${AWKWARD_NAME}, k = ${k}`);
      assert.deepEqual(seen.headings, [
        "Block weights",
        "Cut nets per block",
        "The cut, block to block",
        "km1 level by level",
        "Time per phase",
      ]);
      assert.match(seen.text, new RegExp(`km1\\s+${seen.result.km1} `));
      assert.match(seen.text, /km1 counts each net/);
      assert.deepEqual(seen.axes.slice(0, 6), ["weight", "block", "weight of cut nets", "block", "block", "block"]);
      assert.equal(seen.bars.filter(({ width }) => width >= 2).length, k);
    }
  },

  async "each step has a colour that is far from every other's"(open) {
    const { stepColours } = await open("steps", "--k 8 --runs 3", AWKWARD_NAME);
    assert.equal(stepColours.length, Object.keys(REFINER_NAMES).length);
    for (const [i, a] of stepColours.entries()) {
      for (const b of stepColours.slice(0, i)) {
        assert.ok(Math.hypot(...a.map((value, j) => value - b[j])) > 50, `${a} ${b}`);
      }
    }
  },

  async "a table that is too wide for a phone has a shadow at the edge that hides columns"(open, _, page) {
    await open("table", "--k 4 --preset fast", AWKWARD_NAME);
    await page.setViewport({ width: 390, height: 800 });
    await page.click("summary");
    const box = await page.$("details .scrolling");
    /** Whether the first and the last pixels of the top row look like those in the middle. */
    const plainEdges = async (scrollLeft) => {
      const { x, y, width } = await box.evaluate((box, scrollLeft) => {
        box.scrollLeft = scrollLeft;
        const { x, y, width } = box.getBoundingClientRect();
        return { x, y: Math.ceil(y + scrollY), width };
      }, scrollLeft);
      const patch = (at) => page.screenshot({ clip: { x: x + at, y, width: 4, height: 2 }, encoding: "base64" });
      const middle = await patch(100);
      return [await patch(1) === middle, await patch(width - 5) === middle];
    };
    assert.deepEqual([await plainEdges(0), await plainEdges(1e4)], [[true, false], [false, true]]);
  },

  async "one light block shows among a thousand"(open, folder) {
    // Each block has four vertices, but block 501 gives three of them away.
    const blocks = range(4000).map((vertex) => vertex >> 2);
    blocks.splice(4 * 501, 3, 0, 10, 20);
    folder.write("loose.hgr", "1 4000\n1 4000\n");
    folder.write("thousand", lines(blocks));
    const { bars } = await open("thousand", "--k 1000 --epsilon 0.25 --evaluate thousand", "loose.hgr");
    const quarters = bars.map(({ height }) => Math.round(4 * height / bars[0].height));
    assert.deepEqual(quarters, range(250).map((bar) => bar === 501 >> 2 ? 1 : 4));
  },

  async "figures in the thousands stay apart in the map of 16 blocks"(open, folder) {
    const nets = range(16).flatMap((a) => range(a).map((b) => `${1071 + 61 * a + b} ${a + 1} ${b + 1}`));
    folder.write("dense.hgr", lines([`${nets.length} 16 1`, ...nets]));
    folder.write("apart", lines(range(16)));
    assert.equal((await open("dense", "--k 16 --evaluate apart", "dense.hgr")).cellFigures, 16 * 15);
  },

  async "it shows each weight and each broken constraint, and an unused block breaks no minimum"(open, folder) {
    folder.write("two.hgr", "3 4 10 2\n1 2\n2 3\n3 4\n1 5\n1 1\n1 5\n1 1\n");
    folder.write("stripes", lines([0, 1, 0, 1]));
    folder.write("groups", "1 2\n");
    const flags =
      "--k 3 --allow-empty --min-weights 1 --max-weights 2:6 --groups groups --connected --evaluate stripes";
    const seen = await open("broken", flags, "two.hgr");
    assert.deepEqual(seen.charts, [["Weight 1", 0], ["Weight 2", 1]]);
    assert.match(seen.problems.join("\n"), /^Not balanced: the group .*\n.* 10 in weight 2.*\n.* not connected.*$/);
    assert.ok(seen.headings.includes("Pieces per block"));
  },

  async "it draws each node's load and each link's traffic"(open, folder) {
    // A star. The net of weight 7 joins its three tips through the centre, and that of weight 2 one tip to the centre.
    folder.write("star.graph", "4 3 1\n2 1 3 1 4 2\n1 1\n1 1\n1 2\n");
    folder.write("fork.hgr", "2 4 11\n7 2 3 4\n2 1 2\n1\n5\n10\n12\n");
    folder.write("spread", lines(range(4)));
    const seen = await open("star", "--target star.graph --max-weights 10 --evaluate spread", "fork.hgr");
    assert.deepEqual(
      seen.nodes.map(({ texts }) => texts),
      [1, 5, 10, 12].map((load, block) => [`block ${block}: ${load} of 10`, `${block}`, `${10 * load}%`]),
    );
    assert.equal(new Set(seen.nodes.map(({ colour }) => colour)).size, 4);
    const links = ["0 to 1: traffic 9, distance 1", "0 to 2: traffic 7, distance 1", "0 to 3: traffic 7, distance 2"];
    assert.deepEqual(Object.keys(seen.links).sort(), links);
    assert.ok(seen.links[links[0]] > seen.links[links[1]]);
    assert.deepEqual(seen.trafficLabels, ["9", "7", "7"]);
  },

  async "a phone shows every node of a target, with its number"(open, folder) {
    for (const [width, height] of [[4, 4], [8, 2], [8, 8]]) {
      const k = width * height;
      folder.write("mesh.edges", lines(grid(width, height).nets.map((ends) => ends.join(","))));
      folder.write("bands", lines(range(64 * 64).map((vertex) => Math.floor(vertex * k / 64 ** 2))));
      const { onPhone } = await open(`mesh-${width}-${height}`, "--target mesh.edges --evaluate bands", AWKWARD_NAME);
      assert.deepEqual(onPhone.nodes.map(({ texts }) => texts[1]), range(k).map(String));
    }
  },

  async "it draws a grid of 512 nodes as a grid"(open, folder) {
    const [width, k] = [32, 512], { nets } = grid(width, k / width);
    folder.write("grid.edges", lines(nets.map((ends) => ends.join(","))));
    folder.write("rows", lines(range(64 * 64).map((vertex) => vertex >> 3)));
    const { nodes, links } = await open("grid", "--target grid.edges --evaluate rows", AWKWARD_NAME);
    assert.deepEqual([nodes.length, Object.keys(links).length], [k, nets.length]);
    for (const [a, b] of nets) {
      const [along, across] = b - a === 1 ? ["x", "y"] : ["y", "x"], step = (axis) => nodes[b][axis] - nodes[a][axis];
      assert.ok(step(along) > nodes[a].width && Math.abs(step(across)) < step(along) / 4, `link ${a} to ${b}`);
    }
  },
};
