// Sends a chosen, dropped or pasted file to chooser.py. One that is too large is not even read.
export default function ({ data, parentElement: root, setTriggerValue }) {
  const input = root.querySelector("input"), row = root.querySelector(".row"), remove = root.querySelector("[name=remove]");

  function send(file) {
    if (file.size > data.max_bytes) return setTriggerValue("file", { is_too_large: true });
    const reader = new FileReader();
    reader.onloadend = () => setTriggerValue("file", { base64: reader.result?.split(";base64,")[1] ?? "" });
    reader.readAsDataURL(file);
  }

  function take(event) {
    const given = event.clipboardData ?? event.dataTransfer;
    // Cells copied from a spreadsheet come with a picture of themselves, and are meant for the box that is in use.
    const isTyping = event.composedPath()[0].matches?.("input, textarea") && given.types.includes("text/plain");
    if (!given.files.length || isTyping || !row.isConnected) return;
    event.preventDefault();
    send(given.files[0]);
  }

  root.querySelector("[name=open]").onclick = () => input.click();
  remove.onclick = () => setTriggerValue("file", {});
  remove.hidden = !data.has_file;
  root.querySelector("small").hidden = data.has_file;
  input.onchange = () => {
    if (input.files.length) send(input.files[0]);
    input.value = "";
  };
  row.ondragover = (event) => event.preventDefault();
  row.ondrop = take;
  document.removeEventListener("paste", root.takePaste);
  document.addEventListener("paste", (root.takePaste = take));
  return () => document.removeEventListener("paste", take);
}
