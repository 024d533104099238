// While the page's server is gone, shows the verdict in `data` in place of the last one, and in the tab's title.
const STATE = "data-test-connection-state";
const LOST = "listener-lost";

function verdictOf({ words, sentence, step }) {
  const verdict = Object.assign(document.createElement("div"), { className: "verdict no", role: "status" });
  verdict.innerHTML = '<p class="words"><span class="sign" aria-hidden="true">✕</span><b></b></p><p></p><p></p>';
  verdict.querySelector("b").textContent = words;
  verdict.children[1].textContent = sentence;
  verdict.children[2].textContent = step;
  return verdict;
}

export default function ({ data }) {
  const app = document.querySelector(`[${STATE}]`);
  const lost = verdictOf(data);
  let before = null;
  const show = (isLost) => {
    if (isLost === Boolean(before)) return;
    document.body.classList.toggle(LOST, isLost);
    if (isLost) {
      before = { title: document.title, verdict: document.querySelector(".st-key-live-verdict .verdict") };
      before.verdict?.replaceWith(lost);
      document.title = data.title;
    } else {
      if (before.verdict) lost.replaceWith(before.verdict);
      document.title = before.title;
      before = null;
    }
  };
  const observer = new MutationObserver(() => show(app.getAttribute(STATE) !== "CONNECTED"));
  if (app) observer.observe(app, { attributeFilter: [STATE] });
  return () => {
    observer.disconnect();
    show(false);
  };
}
