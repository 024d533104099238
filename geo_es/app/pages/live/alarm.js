// A sound and a notification for each new alert, for a visitor who turns them on.
// Browsers allow both only after a click, which is why the boxes are made here and not by Streamlit.
const KEY = "geo-es-live.alarm";
const VERSION = 1;
const TONES_HZ = [660, 880, 660, 880, 1100];
const TONE_S = 0.2;
const alarm = (window.geoEsAlarm ??= { wanted: recall(), audio: null });

function kept() {
  try {
    return JSON.parse(localStorage.getItem(KEY));
  } catch {
    return null; // junk, or storage is forbidden
  }
}

function recall() {
  const switches = kept()?.version === VERSION ? kept() : {};
  return { sound: switches.sound === true, notification: switches.notification === true };
}

// Writes one switch into what is kept now, since another tab may have set the other. Says whether it could.
function keep(name) {
  try {
    if (kept()?.version > VERSION) return false;
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, ...recall(), [name]: alarm.wanted[name] }));
    return true;
  } catch {
    return false; // storage is full or forbidden
  }
}

function audio() {
  alarm.audio ??= new AudioContext();
  alarm.audio.resume();
  return alarm.audio;
}

function ring() {
  const context = audio();
  TONES_HZ.forEach((hz, turn) => {
    const startS = context.currentTime + turn * TONE_S;
    const tone = new OscillatorNode(context, { frequency: hz });
    const level = new GainNode(context, { gain: 0 });
    level.gain.setValueAtTime(0.4, startS).exponentialRampToValueAtTime(0.01, startS + TONE_S);
    tone.connect(level).connect(context.destination);
    tone.start(startS);
    tone.stop(startS + TONE_S);
  });
}

const mayNotify = () => window.Notification?.permission === "granted";

function notify({ title, text }) {
  try {
    if (mayNotify()) new Notification(title, { body: text, tag: text }).onclick = () => window.focus();
  } catch {
    // Phones allow notifications only from a service worker.
  }
}

function hindrance() {
  if (alarm.wanted.notification && !mayNotify()) return "This browser has not allowed notifications from this page.";
  if (alarm.wanted.sound && navigator.userActivation?.hasBeenActive === false) return "Click the page once, to allow the sound.";
  return alarm.isUnkept ? "This browser could not keep your choice, so it will last for this visit only." : "";
}

function connect(root, showHindrance) {
  for (const box of root.querySelectorAll("input")) {
    box.checked = alarm.wanted[box.name];
    box.onchange = async () => {
      alarm.wanted[box.name] = box.checked;
      alarm.isUnkept = !keep(box.name);
      if (box.checked && box.name === "sound") ring();
      if (box.checked && box.name === "notification") await window.Notification?.requestPermission();
      showHindrance();
    };
  }
}

export default function ({ data, parentElement }) {
  const showHindrance = () => (parentElement.querySelector("small").textContent = hindrance());
  connect(parentElement, showHindrance);
  showHindrance();
  // What was there when the page opened is no news.
  const news = alarm.known ? data.alerts.filter((alert) => !alarm.known.has(alert.id)) : [];
  alarm.known = new Set(data.alerts.map((alert) => alert.id));
  if (news.length && alarm.wanted.sound) ring();
  if (alarm.wanted.notification) news.forEach(notify);
  document.addEventListener("click", showHindrance);
  return () => document.removeEventListener("click", showHindrance);
}
