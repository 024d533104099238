// Draws the picks, each with Heard and Not heard, and sends every press until presses.py has answered it.
const STORE = "geo-es.presses", VERSION = 1;
const SLIP_MS = 60_000, FIRST_WAIT_MS = 3000, LONGEST_WAIT_MS = 20_000, LOOK_FOR_MAP_MS = 250, MOST_LOOKS = 20;
// The presses with no answer yet, by their names. They outlast a reload of the tab.
const waiting = readWaiting();
let current = null, timer = 0;

function readWaiting() {
  try {
    const { version, value } = JSON.parse(sessionStorage.getItem(STORE));
    return new Map(version === VERSION ? value.filter(([, press]) => press.path.call_b && press.time.slice) : []);
  } catch {
    return new Map();
  }
}

function writeWaiting() {
  try {
    if (waiting.size) sessionStorage.setItem(STORE, JSON.stringify({ version: VERSION, value: [...waiting] }));
    else sessionStorage.removeItem(STORE);
  } catch {
    // They then last until the tab is reloaded.
  }
}

function send(waitMs = FIRST_WAIT_MS) {
  clearTimeout(timer);
  if (!waiting.size || !current) return;
  current.setTriggerValue("presses", Object.fromEntries(waiting));
  timer = setTimeout(() => {
    for (const press of waiting.values()) press.isLate = true;
    showPresses();
    send(Math.min(2 * waitMs, LONGEST_WAIT_MS));
  }, waitMs);
}

const made = (tag, properties) => Object.assign(document.createElement(tag), properties);
const pickOf = (path) => JSON.stringify([path.a, path.call_b, path.freq]);

function post(press) {
  waiting.set(`${Date.now()}-${Math.random()}`, press);
  current.parentElement.latest.set(pickOf(press.path), press);
  writeWaiting();
  showPresses();
  send();
}

function words(press) {
  const { answer, time } = press, isToday = time.slice(0, 10) === new Date().toISOString().slice(0, 10);
  const what = `${press.heard ? "heard" : "not heard"} at ${time.slice(isToday ? 11 : 0, 16).replace("T", " ")} UTC`;
  if (!answer) return press.isLate ? `Not ${press.undo ? "undone" : "stored"} yet: ${what}. Waiting for geo-es, so leave this tab open.` : "Storing...";
  if (answer.fault) return `${press.undo ? "Not undone" : "Not stored"}. ${answer.fault}`;
  return press.undo ? "Undone." : `Kept: ${what}${press.report && `, ${press.report}`}.`;
}

function controls(path) {
  const latest = () => current.parentElement.latest.get(pickOf(path));
  const note = (heard, time, report) => {
    const before = latest()?.time === time && !latest().undo ? latest() : null;
    const follows = before && { report_before: before.report, wasNew: !before.answer || before.wasNew || before.answer.is_new };
    post({ path, heard, time, report, ...follows });
  };
  // A second press within a minute corrects the first, and so takes its time.
  let firstMs = 0;
  const timeNow = () => {
    if (Date.now() - firstMs > SLIP_MS || latest()?.undo) firstMs = Date.now();
    return `${new Date(firstMs).toISOString().slice(0, 16)}:00Z`;
  };
  const button = (label, heard) =>
    made("button", { type: "button", textContent: label, onclick: () => note(heard, current.data.time || timeNow(), "") });
  const heard = button("Heard", true), notHeard = button("Not heard", false), status = made("span", { role: "status" });
  const report = made("input", { placeholder: "Report", ariaLabel: `Signal report of ${path.call_b}`, maxLength: 20 });
  report.onchange = () => note(true, latest().time, report.value.trim());
  const undo = made("button", { type: "button", textContent: "Undo" });
  undo.onclick = () => post({ path, heard: latest().heard, time: latest().time, undo: latest().answer.case_id });
  const row = made("div", { className: "presses", role: "group", ariaLabel: path.call_b, path: JSON.stringify(path) });
  const onward = made("a", { href: "#", textContent: "Conclusion" }), told = made("span", { className: "told" });
  onward.onclick = (event) => {
    event.preventDefault();
    document.querySelector(".st-key-plan-heard")?.scrollIntoView();
  };
  told.append(status, " ", onward);
  row.append(heard, notHeard, told, report, undo);
  row.show = () => {
    const press = latest(), stands = Boolean(press && !press.undo && !press.answer?.fault);
    heard.ariaPressed = stands && press.heard;
    notHeard.ariaPressed = stands && !press.heard;
    status.textContent = press ? words(press) : "";
    onward.hidden = !(stands && press.answer);
    status.className = press?.answer?.fault || (press?.isLate && !press.answer) ? "fault" : "";
    report.hidden = !(stands && press.heard);
    if (document.activeElement !== report) report.value = press?.report ?? "";
    // A case that was there before may have notes, so only the Cases page removes it.
    undo.hidden = !stands || Boolean(press.answer && !press.answer.is_new && !press.wasNew);
    undo.disabled = !press?.answer;
  };
  return row;
}

function showPresses() {
  if (!current) return;
  const { latest, list, others } = current.parentElement, shown = current.data.paths.map(pickOf);
  for (const row of list.querySelectorAll(".presses")) row.show();
  const unseen = [...latest].filter(([pick, press]) => !shown.includes(pick) && (press.answer ? press.answer.fault : press.isLate));
  others.textContent = unseen.map(([, press]) => `${press.path.call_b}: ${words(press)}`).join(" ");
}

// To read the casebook runs the page again, which must not hold up the map. Most visitors have none to read.
async function tellOfCasebook() {
  const isDrawn = () => document.querySelector("iframe")?.contentDocument?.querySelector(".leaflet-marker-icon");
  for (let looks = 0; looks < MOST_LOOKS && !isDrawn(); looks++) await new Promise((done) => setTimeout(done, LOOK_FOR_MAP_MS));
  const databases = await indexedDB.databases?.().catch(() => []);
  if (databases?.some(({ name }) => name === "geo-es-casebook") ?? true) current?.setStateValue("has_casebook", true);
}

export default function (component) {
  const { data, parentElement: root } = (current = component), isFirst = !root.list;
  if (isFirst) {
    root.latest = new Map([...waiting.values()].map((press) => [pickOf(press.path), press]));
    root.append((root.others = made("div", { className: "other-presses", role: "status" })), (root.list = made("div")));
    tellOfCasebook();
  }
  const content = JSON.stringify([data.html, data.paths]);
  if (root.content !== content) {
    // A reading's age changes the list every minute, perhaps while a report is being typed, so the controls stay.
    const rows = new Map([...root.list.querySelectorAll(".presses")].map((row) => [row.path, row])), focused = document.activeElement;
    root.content = content;
    root.list.innerHTML = data.html; // the server has escaped every text in it
    root.list.querySelectorAll(".pick").forEach((pick, at) => pick.append(rows.get(JSON.stringify(data.paths[at])) ?? controls(data.paths[at])));
    if (root.list.contains(focused)) focused.focus({ preventScroll: true });
  }
  for (const [name, press] of waiting) if ((press.answer = data.answers[name])) waiting.delete(name);
  writeWaiting();
  showPresses();
  if (isFirst) send();
  return () => {
    if (current === component) current = null;
  };
}
