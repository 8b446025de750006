/** Uses the example page in browsers. Set FLOWPART_SCREENSHOTS to a folder to keep pictures of it. */
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { Folder, gridFile, gridNets, km1Of, lines, parseBlocks } from "../cli/harness.ts";
import { assert } from "../support/assert.ts";
import { browserTest, keepPicture } from "../support/browser.ts";

const NAME = `<img src=x>&amp;.hgr`;
const TASK = import.meta.resolve("../../tasks/web.ts");
let building: Promise<Map<string, string>> | undefined;

/** Drops a file on whatever lies in the middle of an element. Says whether the page took it. Runs in the page. */
function drop(name, bytes, id) {
  const dataTransfer = new DataTransfer(), element = document.getElementById(id);
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  element.scrollIntoView({ block: "center" });
  const { x, y, width, height } = element.getBoundingClientRect();
  const target = (element.shadowRoot ?? document).elementFromPoint(x + width / 2, y + height / 2);
  const event = new DragEvent("drop", { bubbles: true, cancelable: true, composed: true });
  return !target.dispatchEvent(Object.defineProperty(event, "dataTransfer", { value: dataTransfer }));
}

/** What a user sees. Runs in the page. */
function inspect() {
  const report = document.getElementById("report").shadowRoot;
  const isShown = (element) => element.checkVisibility() && element.getBoundingClientRect().height > 10;
  const shown = (root, selector) => [...root.querySelectorAll(selector)].filter(isShown);
  return {
    file: document.getElementById("file").files[0]?.name,
    status: document.getElementById("status").textContent,
    reading: ["format", "model", "header", "columns", "encoding"].map((id) => document.getElementById(id).value),
    isStatusInView: document.getElementById("status").getBoundingClientRect().top < innerHeight,
    links: shown(document, "a").map((link) => link.download),
    title: shown(report, "h1")[0]?.textContent,
    bars: shown(report, "section:first-of-type rect.within").length,
    text: report.querySelector("main")?.innerText,
    history: history.length,
    overflows: document.documentElement.scrollWidth > innerWidth,
  };
}

/** The page, as its user handles it. */
class User {
  constructor(readonly page) {}

  drop(name, content, id = "drop") {
    return this.page.evaluate(drop, name, [...Buffer.from(content)], id);
  }

  /** Drags files or folders from the disk onto the page. Only Chromium can be told to. */
  async dropFromDisk(...files) {
    await this.page.evaluate(() => scrollTo(0, 0));
    const session = await this.page.createCDPSession(), data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: 200, y: 150, data });
    }
    await session.detach();
  }

  look() {
    return this.page.evaluate(inspect);
  }

  async fill(fields) {
    for (const [id, value] of Object.entries(fields)) {
      const property = typeof value === "boolean" ? "checked" : "value";
      await this.page.$eval(`#${id}`, (field, change) => void Object.assign(field, change), { [property]: value });
    }
  }

  /** Fills in these fields, and starts a run. */
  async start(fields = {}) {
    await this.fill(fields);
    await this.page.click("#start");
  }

  async finish() {
    await this.page.waitForSelector("#start:enabled");
    return await this.look();
  }

  async submit(fields = {}) {
    await this.start(fields);
    return await this.finish();
  }

  /** Starts a search that would go on for hours, and waits until it has a partition. */
  async reachSecondCycle() {
    await this.drop("long.hgr", gridFile(32));
    await this.start({ runs: 1e6 });
    await this.page.waitForFunction(() => document.getElementById("status").textContent.match(/cycle (\d+)/)?.[1] > 1);
  }

  /** The text behind the link that saves the partition. */
  savedText() {
    return this.page.$eval("#save", (link) => blobs.get(link.href).text());
  }
}

/** The page's policy forbids fetching its own blobs, so we note them as they are made. Runs in the page. */
function noteBlobs() {
  const create = URL.createObjectURL;
  globalThis.blobs = new Map();
  URL.createObjectURL = (blob) => [...blobs.set(create(blob), blob).keys()].at(-1);
}

browserTest("the example page", async (page, test, browser) => {
  const { buildPage, ISOLATION, serve } = await import(TASK);
  const files = await (building ??= buildPage());
  await using server = serve(files, ISOLATION);
  const origin = `http://127.0.0.1:${server.addr.port}/`, [requests, complaints] = [[], []];
  page.on("request", (request) => requests.push(`${request.method()} ${request.url()}`));
  page.on("pageerror", (error) => complaints.push(error.message));
  for (const [name, check] of Object.entries({ ...CHECKS, ...browser === "Chromium" && CHROMIUM_CHECKS })) {
    await page.setViewport({ width: 1000, height: 1000 });
    await page.goto(origin);
    await page.evaluate(noteBlobs);
    await test.step(name, () => check(new User(page), browser));
  }
  await page.goto("about:blank");
  const own = new Set(["", ...files.keys()].map((name) => `GET ${origin}${name}`));
  const sent = requests.filter((request) => !own.has(request) && !/^GET (blob|data|about):/.test(request));
  assert.deepEqual([sent, complaints], [[], []]);
});

const CHECKS = {
  async "shows the report of each of two runs, on a desk and on a phone"(user, browser) {
    await user.drop(NAME, gridFile(32));
    const before = await user.look();
    for (const [k, width] of [[4, 390], [6, 1000]]) {
      await user.page.setViewport({ width, height: 1000 });
      const seen = await user.submit({ k }), blocks = parseBlocks(await user.savedText());
      await keepPicture(user.page, `web-${browser}-${width}`);
      assert.deepEqual([blocks.length, new Set(blocks).size], [32 * 32, k]);
      assert.equal(seen.status, `Done: km1 is ${km1Of(gridNets(32), blocks)}`);
      assert.deepEqual([seen.title, seen.bars, seen.overflows], [`${NAME}, k = ${k}`, k, false]);
      assert.deepEqual([seen.links, seen.history], [[`${NAME}.part.${k}`, `${NAME}.report.html`], before.history]);
    }
  },

  async "takes a file that is dropped on the report"(user) {
    await user.drop("first.hgr", gridFile(8));
    await user.submit();
    assert.equal(await user.drop("second.hgr", gridFile(8), "report"), true);
    assert.partialDeepStrictEqual(await user.look(), { file: "second.hgr", status: "" });
  },

  async "ends the run when another file is dropped"(user) {
    await user.reachSecondCycle();
    await user.drop("next.hgr", gridFile(8));
    const { status, links, title } = await user.finish();
    assert.deepEqual([status, links, title], ["", [], undefined]);
    assert.equal((await user.submit({ runs: "" })).title, "next.hgr, k = 8");
  },

  async "says that it was stopped, and offers the best partition so far"(user) {
    await user.reachSecondCycle();
    await user.page.click("#stop");
    const { status, text } = await user.finish(), km1 = km1Of(gridNets(32), parseBlocks(await user.savedText()));
    assert.equal(status, `Stopped: the best km1 so far is ${km1}`);
    assert.match(text, /The search was interrupted/);
  },

  async "gives a partition when it is stopped during the refinement of the first cycle"(user) {
    await user.drop("large.hgr", gridFile(160));
    await user.page.$eval("#status", (status) => {
      const isRefining = () => /cycle 1, level \d+: (label propagation|FM|flows)/.test(status.textContent);
      new MutationObserver(() => isRefining() && document.getElementById("stop").click()).observe(status, {
        childList: true,
      });
    });
    const { status, text } = await user.submit({ runs: 2 }), blocks = parseBlocks(await user.savedText());
    assert.equal(status, `Stopped: the best km1 so far is ${km1Of(gridNets(160), blocks)}`);
    assert.deepEqual([blocks.length, new Set(blocks).size], [160 * 160, 8]);
    assert.doesNotMatch(text, /NaN|Infinity|undefined/);
  },

  async "lets the format and the model be chosen, and names those fields in its advice"(user) {
    await user.drop("path.hgr", lines(["3 2", "2", "1 3", "2"]));
    assert.match((await user.submit({ k: 2 })).status, /^path\.hgr:.*“Format: metis”/);
    assert.match((await user.submit({ format: "metis" })).text, /3 vertices, 2 nets, 4 pins/);
    assert.match((await user.submit({ model: "volume" })).text, /3 vertices, 3 nets, 7 pins/);
  },

  async "forgets how the last file was read, but not what was chosen before the first"(user) {
    await user.fill({ format: "edges", model: "incidence", header: "yes", columns: "query,item", encoding: "latin1" });
    await user.drop("log.csv", lines(["query,item", "q1,a", "q1,b", "q1,c", "q2,c", "q2,d"]));
    assert.match((await user.submit({ k: 2 })).text, /4 vertices, 2 nets, 5 pins/);
    await user.drop("path.csv", lines(["source,target", "a,b", "b,c", "c,d", "d,e", "e,f"]));
    const { reading, status, text } = await user.submit();
    assert.deepEqual([reading, status], [["", "", "", "", ""], "Done: km1 is 1"]);
    assert.match(text, /6 vertices, 5 nets/);
  },

  async "saves a partition by name if the vertices have names"(user) {
    await user.drop("names.csv", lines(["source,target", 'Łódź,"Doe, J"', '"Doe, J",=1+1', "=1+1,Zoë"]));
    const { links } = await user.submit({ k: 2 }), saved = await user.savedText();
    assert.deepEqual(links, ["names.csv.part.2.csv", "names.csv.ids.json", "names.csv.report.html"]);
    const rows = (a, b) => ["id,block", `Łódź,${a}`, `"Doe, J",${a}`, `'=1+1,${b}`, `Zoë,${b}`, ""].sort().join();
    assert.ok([rows(0, 1), rows(1, 0)].includes(saved.split("\n").sort().join()), saved);

    // A table could not tell the number 1 from the text "1".
    await user.drop("twins.json", JSON.stringify({ incidences: [1, "1"].map((node) => ({ edge: 0, node })) }));
    assert.equal((await user.submit()).links[0], "twins.json.ids.json");
    assert.deepEqual(JSON.parse(await user.savedText()).map(({ id }) => id), [1, "1"]);
  },

  async "names the field that it refuses, and leaves no earlier result standing"(user) {
    assert.equal((await user.submit()).status, "Choose a file first");
    await user.drop("grid.hgr", gridFile(4));
    const refused = [
      ["Blocks", { k: 0 }],
      ["Blocks", { k: 2.5 }],
      ["Blocks", { k: "" }],
      ["Blocks", { k: 17 }],
      ["Imbalance", { epsilon: -1 }],
      ["Cycles", { runs: 0 }],
      ["Columns", { columns: "0,1" }],
      ["Encoding", { encoding: "klingon" }],
    ];
    for (const [label, fields] of refused) {
      assert.match((await user.submit({ k: 2, epsilon: 0, runs: "", columns: "", encoding: "" })).status, /^Done/);
      const { status, links, title } = await user.submit(fields);
      assert.deepEqual([status.includes(`“${label}`), links, title], [true, [], undefined], status);
    }
  },

  async "has the field that each refusal asks for"(user) {
    const polish = [...Buffer.from("source,target\n"), 0xa3, 0xf3, 0x64, 0x9f, ...Buffer.from(",b\nb,c\nc,d\n")];
    const refusals = [
      ["polish.csv", polish, { k: 2 }, "Encoding", { encoding: "windows-1250" }, /^Łódź,/m],
      [
        "log.csv",
        lines(["query,item", "q1,a", "q1,b", "q2,b", "q2,c"]),
        {},
        "Model: incidence",
        { model: "incidence" },
        /^id,block\n([abc],\d\n){3}$/,
      ],
      [
        "ages.csv",
        lines(["src,dst,age", "a,b,31", "b,c,7", "c,a,12"]),
        {},
        "Columns",
        { columns: "src,dst" },
        /^id,block\n([abc],\d\n){3}$/,
      ],
      ["small.hgr", gridFile(2), { k: 9 }, "Allow empty", { allowEmpty: true }, /^(\d\n){4}$/],
    ];
    for (const [name, content, fields, label, answer, saved] of refusals) {
      await user.drop(name, content);
      const { status, links } = await user.submit(fields);
      assert.deepEqual([status.includes(`“${label}`), /`| --/.test(status), links], [true, false, []], status);
      assert.match((await user.submit(answer)).status, /^Done/);
      assert.match(await user.savedText(), saved);
    }
  },

  async "explains each field in a line"(user) {
    const lineCounts = await user.page.$$eval(
      "fieldset :is(input, select)",
      (fields) =>
        Object.fromEntries(fields.map((field) => {
          const range = new Range();
          range.selectNodeContents(document.getElementById(field.getAttribute("aria-describedby")));
          return [field.labels[0].textContent, range.getClientRects().length];
        })),
    );
    assert.partialDeepStrictEqual(lineCounts, { Model: 1, Header: 1, Columns: 1, Cycles: 1 });
  },

  async "explains bad input in its own words"(user) {
    await user.drop(NAME, "1 8\n1 91\n");
    assert.ok((await user.submit()).status.startsWith(`${NAME}:2: pin 91 is out of range`));
    await user.drop("cut.hgr.gz", gzipSync(gridFile(32)).subarray(0, 900));
    const { status } = await user.submit();
    assert.match(status, /^cut\.hgr\.gz: the gzip data is damaged/);
    assert.doesNotMatch(status, /Stream|Error/);
    await user.drop("`k` --model graph.hgr", "1 8\n1 `k`\n");
    assert.match((await user.submit()).status, /^`k` --model graph\.hgr:2: .*`k`/);
  },

  async "never partitions a stale copy of a file that has been edited"(user, browser) {
    using folder = new Folder({ "edited.hgr": gridFile(4) });
    const choose = async () => (await user.page.$("#file")).uploadFile(folder.at("edited.hgr"));
    Deno.utimeSync(folder.at("edited.hgr"), 1e9, 1e9);
    await choose();
    assert.match((await user.submit({ k: 2 })).text, /16 vertices/);
    folder.write("edited.hgr", gridFile(6));
    const seen = await user.submit();
    // Firefox reads the new content, and Chromium refuses to.
    if (browser === "Firefox") assert.match(seen.text, /36 vertices/);
    else assert.equal(seen.status, "edited.hgr: the file was changed or deleted, or may not be read: choose it again");
    await choose();
    assert.match((await user.submit()).text, /36 vertices/);
    Deno.removeSync(folder.at("edited.hgr"));
    assert.match(
      (await user.submit()).status,
      browser === "Firefox" ? /^edited\.hgr: .* deleted/ : /^edited\.hgr: there is no such file/,
    );
  },
};

const CHROMIUM_CHECKS = {
  async "refuses several files or a folder, and then has no file"(user) {
    using folder = new Folder({ "a.hgr": gridFile(4), "b.hgr": gridFile(6) });
    Deno.mkdirSync(folder.at("graphs"));
    await user.page.setViewport({ width: 1000, height: 500 });
    const causes = [[["a.hgr", "b.hgr"], "2 files were dropped: drop one at a time"], [
      ["graphs"],
      "graphs is a folder: drop one of its files",
    ]];
    for (const [names, status] of causes) {
      await user.dropFromDisk(folder.at("a.hgr"));
      assert.match((await user.submit({ k: 2 })).status, /^Done/);
      await user.dropFromDisk(...names.map((name) => folder.at(name)));
      const seen = await user.look();
      assert.deepEqual([seen.status, seen.file, seen.links, seen.title], [status, undefined, [], undefined]);
      assert.ok(seen.isStatusInView);
    }
  },
};

Deno.test("the task names --port when its port is taken", async () => {
  using taken = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const args = ["run", "-A", fileURLToPath(TASK), "--port", String(taken.addr.port)];
  const { code, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  assert.match(`${code} ${new TextDecoder().decode(stderr)}`, /^1 [^]*error: the port is taken.*--port/);
});
