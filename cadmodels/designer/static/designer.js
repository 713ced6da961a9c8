import { element, Form } from "./form.js";
import { Viewer } from "./viewer.js";

const TYPING_PAUSE_MS = 60;
const byId = (id) => document.getElementById(id);

const form = new Form(byId("form"), changed);
const mechanism = new Mechanism(byId("motion"));
const viewer = new Viewer(document.querySelector("canvas"));
const catalogue = await (await fetch("api/kinds")).json();
const kinds = new Map(catalogue.kinds.map((entry) => [entry.kind, entry]));
const drafts = new Map();
const latest = new Map();
let kind;
let pause;

const design = () => ({ kind, values: form.values });
const failure = (message) => ({ ok: false, faults: [{ status: "fail", message, parameters: [] }] });

/** Drop the request on a channel, so that its answer is never shown. */
function supersede(channel) {
  latest.get(channel)?.abort();
  latest.set(channel, new AbortController());
  return latest.get(channel).signal;
}

/** Post to the server. Resolves to its JSON or its file, or to null if a newer request took the channel. */
async function ask(job, body, channel) {
  const signal = channel && supersede(channel);
  let answer;
  try {
    const response = await fetch(`api/${job}`, { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body), signal });
    const name = /filename\*=UTF-8''(.*)/.exec(response.headers.get("Content-Disposition") ?? "");
    answer = name ? { name: decodeURIComponent(name[1]), blob: await response.blob() } : await response.json();
  } catch {
    answer = failure("The designer does not answer. Is `cadmodels serve` still running?");
  }
  return signal?.aborted ? null : answer;
}

function notify(text, failed = false) {
  Object.assign(byId("notice"), { textContent: text, className: failed ? "fail" : "" });
}

/** Show an answer's fault, if it has one. Returns whether it is good. */
function accepted(answer) {
  if (answer?.faults) notify(answer.faults[0].message, true);
  return Boolean(answer && !answer.faults);
}

function offer(select, options) {
  const chosen = select.value;
  if (String([...select.options].map(({ value }) => value)) === String(options.map(({ value }) => value))) return;
  select.replaceChildren(...options);
  if (options.some(({ value }) => value === chosen)) select.value = chosen;
}

function changed() {
  supersede("design");
  supersede("mesh");
  document.body.dataset.state = "busy";
  clearTimeout(pause);
  pause = setTimeout(evaluate, TYPING_PAUSE_MS);
}

async function evaluate() {
  const answer = await ask("evaluate", design(), "design");
  if (!answer) return;
  byId("checks").replaceChildren();
  for (const [name, html] of Object.entries(answer.panels ?? {})) byId(name).innerHTML = html;
  byId("faults").replaceChildren(...answer.faults.map(({ status, message }) => element("p", { className: status }, message)));
  form.mark(answer.faults);
  document.body.classList.toggle("stale", !answer.ok);
  byId("stale").hidden = answer.ok || !byId("mechanism").hasChildNodes();
  byId("download").disabled = byId("download-all").disabled = !answer.ok;
  if (answer.ok) {
    mechanism.load();
    offer(byId("view"), [new Option("mechanism", ""), ...answer.parts.map((part) => new Option(`${part} in 3D`, part))]);
    offer(byId("download-part"), [new Option("all parts", ""), ...[...answer.parts, "assembly"].map((part) => new Option(part))]);
    showView();
  }
  document.body.dataset.state = answer.ok ? "ok" : "refused";
}

async function showView() {
  const part = byId("view").value;
  byId("motion").hidden = Boolean(part);
  byId("solid").hidden = !part;
  supersede("mesh");
  if (!part) return;
  notify("Making the solid…");
  const answer = await ask("mesh", { ...design(), part }, "mesh");
  if (!accepted(answer)) return;
  viewer.show(answer);
  byId("solid").dataset.part = part;
  notify("");
}

/** Fill the form. What was typed for another kind is kept for a return to it. */
function load(loaded) {
  if (kind && kind !== loaded.kind) {
    drafts.set(kind, design());
    for (const name of ["mechanism", "results", "plots", "parts"]) byId(name).replaceChildren();
    byId("view").value = "";
  }
  kind = byId("kind").value = loaded.kind;
  byId("start-sizing").disabled = !kinds.get(kind).sizable;
  byId("offers").replaceChildren();
  supersede("size");
  form.show(kinds.get(kind).fields, loaded.values);
  notify("");
  changed();
}

async function fetchFile(job, more) {
  notify("Making the file…");
  const answer = await ask(job, { ...design(), ...more });
  if (!accepted(answer)) return;
  const link = element("a", { href: URL.createObjectURL(answer.blob), download: answer.name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  notify(`Downloaded ${answer.name}`);
}

function download(format, part) {
  const options = [...byId("options").querySelectorAll("select")].map(({ name, value }) => [name, value]);
  return fetchFile("download", { format, part, ...Object.fromEntries(options) });
}

async function search(event) {
  event.preventDefault();
  byId("offers").replaceChildren("Searching…");
  const answer = await ask("size", { kind, ...Object.fromEntries(new FormData(event.target)) }, "size");
  if (!answer) return;
  if (answer.faults) return byId("offers").replaceChildren(answer.faults[0].message);
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const use = (chosen) => {
    byId("sizing").close();
    load(chosen);
  };
  const rows = answer.offers.map((one) => row("td", [...one.cells, element("button", { onclick: () => use(one) }, "Use")]));
  byId("offers").replaceChildren(element("table", {}, row("th", [...answer.columns, ""]), ...rows));
}

byId("kind").append(...[...kinds.keys()].map((name) => new Option(name)));
byId("format").append(...catalogue.formats.map((name) => new Option(name)));
for (const [name, choices] of Object.entries(catalogue.options)) {
  const select = element("select", { name }, ...choices.map((choice) => new Option(choice)));
  select.value = catalogue.defaults[name];
  byId("options").lastElementChild.append(element("label", {}, name.replace("_", " "), select));
}

byId("kind").onchange = ({ target }) => load(drafts.get(target.value) ?? kinds.get(target.value));
byId("view").onchange = showView;
byId("open").onclick = () => byId("file").click();
byId("file").onchange = async ({ target }) => {
  const [file] = target.files;
  const answer = file && (await ask(`open?name=${encodeURIComponent(file.name)}`, file, "open"));
  target.value = "";
  if (accepted(answer)) load(answer);
};
byId("save").onclick = () => fetchFile("save");
byId("download").onclick = () => download(byId("format").value, byId("download-part").value);
byId("download-all").onclick = () => download("all", "");
byId("start-sizing").onclick = () => byId("sizing").showModal();
byId("close-sizing").onclick = () => byId("sizing").close();
byId("sizing").querySelector("form").onsubmit = search;
byId("tabs").onclick = ({ target }) => {
  for (const tab of target.dataset.panel ? byId("tabs").children : []) {
    tab.setAttribute("aria-pressed", tab === target);
    byId(tab.dataset.panel).hidden = tab !== target;
  }
};

load(catalogue.kinds[0]);
