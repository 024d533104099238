// The list of cases. Every cell goes in as text.
const made = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

export default function ({ data, parentElement: root, setTriggerValue }) {
  const [search, head, body] = ["input", "thead", "tbody"].map((tag) => root.querySelector(tag));

  function rowOf([id, first, ...cells]) {
    const radio = made("input", { type: "radio", name: "case", value: id, onchange: () => setTriggerValue("chosen", id) });
    const others = cells.map((cell, at) => made("td", { className: data.styles[at + 1] }, cell));
    const onclick = (event) => event.target.closest("label") || radio.click();
    return made("tr", { onclick }, made("td", {}, made("label", {}, radio, first)), ...others);
  }

  function filter() {
    const words = search.value.toLowerCase().split(" ");
    data.rows.forEach(([, ...cells], at) => {
      const all = cells.join(" ").toLowerCase();
      body.rows[at].hidden = !words.every((word) => all.includes(word));
    });
  }

  const content = JSON.stringify([data.headings, data.rows]);
  if (body.content !== content) {
    head.replaceChildren(made("tr", {}, ...data.headings.map((heading, at) => made("th", { className: data.styles[at] }, heading))));
    body.replaceChildren(...data.rows.map(rowOf));
    body.content = content;
  }
  for (const radio of body.querySelectorAll("input")) radio.checked = radio.value === data.chosen;
  search.hidden = !(data.has_search || search.value);
  search.oninput = filter;
  // Streamlit takes single letters as its own shortcuts, as it cannot see that a box in here is in use.
  search.onkeydown = (event) => event.stopPropagation();
  filter();
}
