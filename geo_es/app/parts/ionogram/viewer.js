// Gathers points on an ionogram, in the picture's own pixels. viewer.py does all the arithmetic.
const STEPS = [
  { axis: "frequency", unit: "MHz", words: "To read values, mark the axes once. Click the scale at a low frequency, and type its number." },
  { axis: "frequency", unit: "MHz", words: "Click the scale at a high frequency, and type its number." },
  { axis: "frequency", unit: "MHz", isCheck: true, words: "Click a third frequency, near the middle, and type it. Or choose the kind of scale, if you know it." },
  { axis: "height", unit: "km", words: "Click the scale at a low height, and type its number." },
  { axis: "height", unit: "km", words: "Click the scale at a great height, and type its number." },
  { axis: "height", unit: "km", isCheck: true, words: "Click a third height, and type it. Or choose Linear, if the heights are evenly spaced." },
  { words: "Last, click the right edge of the plot, where the frequencies end." },
];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const LARGE_STEP_PX = 20;

const clamp = (value, most) => Math.max(0, Math.min(most, value));

function artOf(data) {
  if (data.svg) return new DOMParser().parseFromString(data.svg, "image/svg+xml").documentElement;
  return Object.assign(new Image(), { src: data.picture_url, alt: "", draggable: false });
}

// Each answer is a tick, or the kind of scale in place of the third tick.
function axesOf(answers, edge_px) {
  const axes = { edge_px };
  answers.forEach(({ point, label, isLog }, at) => {
    const { axis } = STEPS[at];
    axes[axis] ??= { ticks: [], is_log: null };
    if (point) axes[axis].ticks.push([point[axis === "frequency" ? 0 : 1], label]);
    else axes[axis].is_log = isLog;
  });
  return axes;
}

export default function ({ data, parentElement: root, setTriggerValue }) {
  const find = (selector) => root.querySelector(selector);
  const [viewer, frame, sheet, cursor, form] = [".viewer", ".window", ".sheet", ".cursor", "form"].map(find);
  const controls = form.elements, [width, height] = data.size_px;
  if (viewer.state?.id !== data.id) {
    viewer.state = { id: data.id, answers: [], cursor: [width / 2, height / 2], clicks: data.clicks, fault: "" };
    viewer.art = null;
  }
  const state = viewer.state;
  if (viewer.art !== (data.svg ?? data.id)) find(".art").replaceChildren(artOf(data));
  viewer.art = data.svg ?? data.id;
  viewer.style.setProperty("--shape", width / height);
  viewer.style.setProperty("--height", `${data.height_px}px`);
  if (state.sent && state.sent.stamp === data.answered) {
    if (data.refusal) {
      const againFrom = STEPS.findIndex(({ axis }) => (axis ?? "edge") === data.refusal.part);
      Object.assign(state, { answers: state.answers.slice(0, againFrom), fault: data.refusal.words, isPlaced: false });
    } else if (state.sent.isWhole) Object.assign(state, { isMarking: false, answers: [] });
    state.sent = null;
  }

  const step = () => (state.isMarking || !data.has_axes ? STEPS[state.answers.length] : null);
  const send = (event) => setTriggerValue("event", { id: data.id, ...event });

  function place(element, [x, y]) {
    Object.assign(element.style, { left: `${(100 * x) / width}%`, top: `${(100 * y) / height}%` });
    return element;
  }

  function markOf({ kind, point, label }) {
    const mark = Object.assign(document.createElement("div"), { className: kind });
    if (label) mark.append(Object.assign(document.createElement("span"), { textContent: label }));
    return place(mark, point);
  }

  function draw() {
    const now = step(), status = find("p");
    const ticks = state.answers.map((given, at) => ({ ...given, kind: STEPS[at].axis === "height" ? "up" : "across" }));
    find(".marks").replaceChildren(...(now ? ticks.filter((tick) => tick.point) : data.marks).map(markOf));
    const asksForEcho = state.picksEcho && !state.clicks.echo;
    const words = now ? `${state.answers.length + 1} of ${STEPS.length}. ${now.words}` : asksForEcho ? "Click an echo above the Es trace." : data.words;
    const fault = now ? state.fault : data.fault;
    status.textContent = now ? `${fault} ${words}` : fault || words;
    status.classList.toggle("fault", Boolean(fault));
    for (const each of form.querySelectorAll("[data-for=number]")) each.hidden = !now?.axis;
    find(".unit").textContent = now?.unit ?? "";
    controls.linear.hidden = controls.log.hidden = !now?.isCheck;
    controls.back.hidden = !now || !(state.answers.length || data.has_axes);
    controls.wave.hidden = controls.axes.hidden = Boolean(now || data.svg);
    controls.wave.value = state.clicks.is_ordinary ? "ordinary" : "both";
    controls.echo.hidden = Boolean(now) || !data.has_reading;
    controls.echo.ariaPressed = Boolean(state.picksEcho);
    controls.zoom.ariaPressed = Boolean(state.isZoomed);
    frame.classList.toggle("zoomed", Boolean(state.isZoomed));
    place(cursor, state.cursor).classList.toggle("placed", Boolean(now && state.isPlaced));
  }

  function change(changes) {
    Object.assign(state, { fault: "" }, changes);
    draw();
  }

  function sendClicks(changes) {
    change({ clicks: { ...state.clicks, ...changes } });
    send({ clicks: state.clicks });
  }

  function sendAxes(edge_px) {
    state.sent = { stamp: Date.now(), isWhole: edge_px !== undefined };
    send({ axes: axesOf(state.answers, edge_px), stamp: state.sent.stamp });
  }

  function pick(point) {
    change({ cursor: point, isPlaced: true });
    if (step()?.axis) controls.number.focus({ preventScroll: true });
    else if (step()) sendAxes(point[0]);
    else sendClicks({ [state.picksEcho && data.has_reading ? "echo" : "end"]: point });
  }

  function goTo(answers, changes) {
    controls.number.value = "";
    change({ answers, isPlaced: false, ...changes });
    sheet.focus({ preventScroll: true });
  }

  // Each axis is checked as soon as it is marked, so that a slip costs only that axis.
  function answer(given) {
    const { isCheck } = step();
    goTo([...state.answers, given]);
    if (isCheck) sendAxes();
  }

  function centreCursor() {
    frame.scrollTo(cursor.offsetLeft - frame.clientWidth / 2, cursor.offsetTop - frame.clientHeight / 2);
  }

  sheet.onclick = (event) => {
    const box = sheet.getBoundingClientRect();
    pick([((event.clientX - box.left) * width) / box.width, ((event.clientY - box.top) * height) / box.height]);
  };
  sheet.onkeydown = (event) => {
    const arrow = ARROWS[event.key], stepPx = event.shiftKey ? LARGE_STEP_PX : 1;
    if (arrow) {
      change({ cursor: state.cursor.map((px, at) => clamp(Math.round(px) + stepPx * arrow[at], data.size_px[at])) });
      centreCursor();
    } else if (event.key === "Enter" || event.key === " ") pick(state.cursor);
    else return;
    event.preventDefault();
  };
  // Streamlit takes single letters as its own shortcuts, as it cannot see that a box in here is in use.
  form.onkeydown = (event) => event.stopPropagation();
  form.onsubmit = (event) => {
    event.preventDefault();
    const label = controls.number.value.trim();
    if (!step()?.axis) return;
    if (!state.isPlaced) change({ fault: "Click the scale first." });
    else if (!/\p{Nd}/u.test(label)) change({ fault: "That is not a number." });
    else answer({ point: state.cursor, label });
  };
  controls.linear.onclick = () => answer({ isLog: false });
  controls.log.onclick = () => answer({ isLog: true });
  controls.back.onclick = () => goTo(state.answers.slice(0, -1), { isMarking: state.answers.length > 0 });
  controls.axes.onclick = () => goTo([], { isMarking: true });
  controls.wave.onchange = () => sendClicks({ is_ordinary: controls.wave.value === "ordinary" });
  controls.echo.onclick = () => {
    change({ picksEcho: !state.picksEcho });
    if (!state.picksEcho && data.echo_is_refused) sendClicks({ echo: null });
  };
  controls.zoom.onclick = () => {
    change({ isZoomed: !state.isZoomed });
    centreCursor();
  };
  draw();
}
