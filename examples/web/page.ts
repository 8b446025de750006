/// <reference lib="dom" />
/** The page: it takes a file, starts and stops runs, and shows what comes of them. */
import { option } from "../../src/host/spelling.ts";
import { element, LABELS, requestFor, resetReading } from "./form.ts";
import type { Download, Files, Request } from "./messages.ts";
import { run } from "./run.ts";
import { spellByLabels } from "./spelling.ts";

const file = element<HTMLInputElement>("file"), form = element<HTMLFormElement>("form");
const [start, stop] = ["start", "stop"].map(element<HTMLButtonElement>);
const [save, ids, saveReport] = ["save", "ids", "save-report"].map(element<HTMLAnchorElement>);
const [drop, status, notices] = ["drop", "status", "notices"].map(element<HTMLElement>);
// A shadow root keeps the report's styles apart. A frame would too, but it would swallow a file that is dropped on it.
const report = element("report").attachShadow({ mode: "open" });
/** Stops the run that the page shows, while there is one. */
let current: AbortController | undefined;
/** Fields that are filled in before there is a file are meant for the one to come. */
let hasFile = false;

spellByLabels(LABELS);

// A file that misses the box must not replace the page.
document.ondragover = (event) => {
  event.preventDefault();
  drop.classList.add("over");
};
document.ondragleave = () => drop.classList.remove("over");
document.ondrop = (event) => {
  event.preventDefault();
  drop.classList.remove("over");
  if (!event.dataTransfer?.files.length) return;
  const refusal = whyNotOneFile(event.dataTransfer);
  file.files = (refusal ? new DataTransfer() : event.dataTransfer).files;
  changeFile();
  if (refusal) show(refusal, true);
};
file.onchange = changeFile;
stop.onclick = () => {
  current?.abort();
  show("Stopping");
};

form.onsubmit = (event) => {
  event.preventDefault();
  clearRun();
  // The browser's own check would hold back this event, and so leave the last result standing.
  const invalid = form.querySelector<HTMLInputElement>("input:invalid");
  if (!invalid) return void follow(requestFor(file.files![0]));
  show(invalid === file ? "Choose a file first" : `${option(invalid.id)}: ${invalid.validationMessage}`, true);
  invalid.focus();
};

function whyNotOneFile({ files, items }: DataTransfer): string | undefined {
  if (files.length > 1) return `${files.length} files were dropped: drop one at a time`;
  const isFolder = Array.from(items).some((item) => item.webkitGetAsEntry()?.isDirectory);
  if (isFolder) return `${files[0].name} is a folder: drop one of its files`;
}

/** Forgets all that was said about the last file, by the user too. */
function changeFile(): void {
  clearRun();
  if (hasFile) resetReading();
  hasFile = file.files!.length > 0;
}

async function follow(request: Request): Promise<void> {
  const own = current = new AbortController();
  // A run that another file has replaced takes a moment to end, and must say no more.
  const { verdict, isError, files } = await run(request, own.signal, {
    onStatus(text) {
      if (own === current) show(text);
    },
    onNotice(notice) {
      if (own === current) notices.appendChild(document.createElement("li")).textContent = notice;
    },
  });
  if (own !== current) return;
  current = undefined;
  if (files) present(files, request.file.name);
  show(verdict, isError);
}

/** Ends the run, and takes its results off the page. */
function clearRun(): void {
  current?.abort();
  current = undefined;
  show("");
  save.hidden = ids.hidden = saveReport.hidden = true;
  notices.replaceChildren();
  report.replaceChildren();
}

function show(text: string, isError = false): void {
  status.textContent = text;
  status.classList.toggle("error", isError);
  if (isError) status.scrollIntoView({ block: "nearest" });
  start.disabled = Boolean(current);
  stop.disabled = !current;
}

function present(files: Files, fileName: string): void {
  const offer = (link: HTMLAnchorElement, { suffix, content }: Download) => {
    URL.revokeObjectURL(link.href);
    Object.assign(link, { href: URL.createObjectURL(content), download: fileName + suffix, hidden: false });
  };
  offer(save, files.partition);
  if (files.ids) offer(ids, files.ids);
  offer(saveReport, { suffix: ".report.html", content: new Blob([files.report]) });
  const page = new DOMParser().parseFromString(files.report, "text/html");
  report.replaceChildren(page.querySelector("style")!, page.querySelector("main")!);
}
