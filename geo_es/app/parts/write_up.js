// Copies a case's text, or saves its figures. See write_up.py.
const PNG_SCALE = 3; // about 300 dots an inch across a page of A4

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function textParts(text) {
  const box = element("textarea", { value: text, readOnly: true, ariaLabel: "The case as text" });
  const status = element("span", { role: "status" });
  async function copy() {
    let isCopied = true;
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // A page on plain HTTP gets no clipboard, but may still copy what is selected.
      box.focus();
      box.select();
      isCopied = document.execCommand("copy");
    }
    status.textContent = isCopied ? "Copied." : "The browser would not copy it. It is selected: press Ctrl+C.";
  }
  return [box, element("p", { className: "row" }, element("button", { onclick: copy }, "Copy"), status)];
}

async function asPng(svg, [width, height]) {
  const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = element("canvas", { width: width * PNG_SCALE, height: height * PNG_SCALE });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

function figureRow({ name, stem, svg, size_px }) {
  const status = element("span", { role: "status" });
  // Some browsers draw no SVG that lacks a size of its own.
  const sized = svg.replace("<svg ", `<svg width="${size_px[0]}" height="${size_px[1]}" `);
  async function save(kind) {
    try {
      const file = kind === "PNG" ? await asPng(sized, size_px) : new Blob([sized], { type: "image/svg+xml" });
      const href = URL.createObjectURL(file);
      element("a", { href, download: `${stem}.${kind.toLowerCase()}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch {
      status.textContent = "This browser could not make the PNG. Save the SVG.";
    }
  }
  const buttons = ["PNG", "SVG"].map((kind) => element("button", { onclick: () => save(kind), ariaLabel: `Save the ${name} as ${kind}` }, kind));
  return element("p", { className: "row" }, element("b", {}, `The ${name}`), ...buttons, status);
}

export default function ({ data, parentElement }) {
  parentElement.querySelector("section").replaceChildren(...(data.figures?.map(figureRow) ?? textParts(data.text)));
}
