/** Headless Chromium and Firefox, as Debian packages them. */
import { hasProgram } from "../cli/harness.ts";

const BROWSERS = {
  // Chromium's sandbox refuses to start for root, as in a container.
  Chromium: {
    program: "chromium",
    browser: "chrome",
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-component-update",
      ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
    ],
  },
  Firefox: { program: "firefox-esr", browser: "firefox" },
};

/** Long enough for a busy machine. */
const PATIENCE_MILLISECONDS = 120_000;

/** Defines a test for each browser, which is given a page of it. It is skipped where that browser is missing. */
export function browserTest(name: string, fn, browsers = Object.keys(BROWSERS)) {
  for (const title of browsers) {
    const { program, ...options } = BROWSERS[title];
    Deno.test({
      name: `${name} (${title})`,
      ignore: !hasProgram(program, `"${name}"`),
      sanitizeOps: false,
      sanitizeResources: false,
      async fn(context) {
        // A computed name keeps Deno from fetching the package where the test is skipped.
        const { launch } = await import(["npm:puppeteer-core", "26.3.0"].join("@"));
        const { stdout } = new Deno.Command("sh", { args: ["-c", `command -v ${program}`] }).outputSync();
        const executablePath = new TextDecoder().decode(stdout).trim();
        const browser = await launch({ ...options, executablePath, timeout: PATIENCE_MILLISECONDS });
        try {
          const page = await browser.newPage();
          page.setDefaultTimeout(PATIENCE_MILLISECONDS);
          await fn(page, context, title);
        } finally {
          await browser.close();
        }
      },
    });
  }
}

/** Keeps a picture of the page, if FLOWPART_SCREENSHOTS names a folder. */
export async function keepPicture(page, name: string) {
  const folder = Deno.env.get("FLOWPART_SCREENSHOTS");
  if (folder) await page.screenshot({ path: `${folder}/${name}.png`, fullPage: true });
}
