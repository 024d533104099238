// What the page does in the browser alone: it keeps things in local storage (see parts/browser.py), and copies its link.
const PREFIX = "geo-es.";
const COPIED_FOR_MS = 4000;
// How long an edit may take to start a run. One that changes nothing starts none.
const RUN_STARTS_WITHIN_MS = 1500;
// A report is lost if the visitor's next step stops its run at once.
const RESEND_AFTER_MS = 2000;
const MOST_RESENDS = 3;

// The server's last data, the way to answer it, and what this tab knows of that session.
let server, sendReport, session;
let app, editTimer, resendTimer, resends;
let wasConnected = true;
const waitingForRest = [];

const isConnected = () => app.dataset.testConnectionState === "CONNECTED";
const isRunning = () => app.dataset.testScriptState !== "notRunning";

function readAll() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return new Map(keys.map((key) => [key.slice(PREFIX.length), localStorage.getItem(key)]));
  } catch {
    return new Map(); // storage is forbidden
  }
}

function parse(text) {
  try {
    return JSON.parse(text.toWellFormed?.() ?? text) ?? {};
  } catch {
    return {};
  }
}

// Each value goes as a text of its own, so that junk costs only its own entry.
function valueTexts(held) {
  return [...held].flatMap(([name, text]) => {
    const { version, value } = parse(text);
    try {
      return version === server.version ? [[name, JSON.stringify(value ?? null)]] : [];
    } catch {
      return []; // nested too deeply
    }
  });
}

// Returns why the entry was not written, or "".
function write(name, text) {
  try {
    if (parse(localStorage.getItem(PREFIX + name)).version > server.version) return "newer";
    if (text === null) localStorage.removeItem(PREFIX + name);
    else localStorage.setItem(PREFIX + name, text);
    return "";
  } catch (error) {
    return error.name === "QuotaExceededError" ? "full" : "forbidden";
  }
}

function makeWrites() {
  for (const { name, number, text, is_update: isUpdate } of server.writes) {
    if (number <= session.outcomes[name]?.number) continue;
    // An update was worked out from the last report. If that is out of date, the next has it worked out again.
    if (isUpdate && (server.report !== session.report || readAll().get(name) !== session.told.get(name))) continue;
    const refusal = write(name, text);
    if (isUpdate || refusal || session.outcomes[name]?.refusal) session.owesReport = true;
    else if (text === null) session.told.delete(name);
    else session.told.set(name, text);
    session.outcomes[name] = { number, refusal };
  }
}

function hasNews() {
  const held = readAll();
  const isSame = held.size === session.told.size && [...held].every(([name, text]) => session.told.get(name) === text);
  return !isSame || session.owesReport;
}

function report(isOnLoad = false) {
  Object.assign(session, { told: readAll(), owesReport: false, report: session.report + 1 });
  const { id, outcomes, told } = session;
  sendReport({ session: id, number: session.report, is_on_load: isOnLoad, outcomes, entries: valueTexts(told) });
}

// A report stops any run that is under way, so it waits for the page to be at rest.
function synchronise() {
  makeWrites();
  clearTimeout(resendTimer);
  if (isConnected()) {
    if (isRunning() || editTimer) return;
    if (server.report !== session.report && resends < MOST_RESENDS) {
      resendTimer = setTimeout(resend, RESEND_AFTER_MS);
      return;
    }
    if (hasNews()) return report();
  }
  waitingForRest.splice(0).forEach((resolve) => resolve());
}

function resend() {
  resends += 1;
  report();
}

function onStateChange() {
  const isBack = isConnected() && !wasConnected;
  wasConnected = isConnected();
  if (isRunning()) editTimer = clearTimeout(editTimer);
  // Streamlit would wait for the visitor's next step before it found out that the session is a new one.
  if (isBack) report();
  else synchronise();
}

function onEdit({ target }) {
  if (!target.matches(".stTextInput input")) return;
  clearTimeout(editTimer);
  editTimer = setTimeout(() => {
    editTimer = undefined;
    synchronise();
  }, RUN_STARTS_WITHIN_MS);
}

// Leaving a box sends its text to the server, which only then changes the address.
function addressAtRest() {
  if (editTimer) session.owesReport = true; // its answer proves that the text has arrived, however slow the network
  const atRest = new Promise((resolve) => waitingForRest.push(resolve));
  synchronise();
  return atRest.then(() => location.href);
}

async function copyLink() {
  const address = addressAtRest();
  try {
    // Safari gives the clipboard only during the click, so the text is promised.
    const text = address.then((href) => new Blob([href], { type: "text/plain" }));
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": text })]);
  } catch {
    // Browsers give no clipboard to a page on plain HTTP, unless it is on this computer.
    prompt("Copy this link:", await address);
    return;
  }
  const button = document.querySelector(".copy-link");
  if (!button) return;
  button.textContent = location.hostname === "localhost" ? "Link copied. It opens only where geo-es runs" : "Link copied";
  setTimeout(() => (button.textContent = "Copy link"), COPIED_FOR_MS);
}

function listen() {
  app = document.querySelector(".stApp");
  const attributeFilter = ["data-test-connection-state", "data-test-script-state"];
  new MutationObserver(onStateChange).observe(app, { attributeFilter });
  addEventListener("storage", synchronise);
  document.addEventListener("change", onEdit);
  let pressed;
  document.addEventListener("pointerdown", ({ target }) => (pressed = target.closest?.(".copy-link")));
  // The press itself may bring a new verdict, and a button that is replaced before the release gets no click.
  document.addEventListener("pointerup", () => pressed && !pressed.isConnected && copyLink());
  document.addEventListener("click", ({ target }) => target.closest?.(".copy-link") && copyLink());
}

export default function ({ data, setTriggerValue }) {
  const isFirst = !session;
  server = data;
  resends = 0;
  sendReport = (content) => setTriggerValue("report", content);
  if (data.session !== session?.id) {
    session = { id: data.session, report: 0, told: new Map(), outcomes: {}, owesReport: data.is_resuming };
  }
  if (isFirst) listen();
  // A returning visitor need not wait for a page that is drawn without what they keep.
  if (isFirst && !data.is_resuming && hasNews()) report(true);
  else synchronise();
}
