// Carries out the requests of requests.py in IndexedDB. It holds only texts, and leaves their meaning to the server.
const NAME = "geo-es-casebook", VERSION = 1;
// Each has one entry for a case, under its id: its JSON, its row for the list, and its ionogram in base64.
const STORES = ["cases", "rows", "pictures"];
const NO_PICTURE = '"content": ""';
const otherTabs = new BroadcastChannel(NAME);
const answers = new Map(), removed = new Map();
let queue = Promise.resolve(), current = null;

const got = (request) =>
  new Promise((done, fail) => Object.assign(request, { onsuccess: () => done(request.result), onerror: () => fail(request.error) }));
const text = (value) => (typeof value === "string" ? value : "");
// Further cases of one report have its id with "-2", "-3" and so on.
const ofReport = (id) => IDBKeyRange.bound(id, `${id}~`);

// The result is given only once the whole transaction is on the disk.
async function transact(mode, work) {
  const opening = indexedDB.open(NAME, VERSION);
  opening.onupgradeneeded = () => STORES.forEach((name) => opening.result.createObjectStore(name));
  const database = await got(opening);
  try {
    const transaction = database.transaction(STORES, mode, { durability: "strict" });
    const ended = new Promise((done, fail) => Object.assign(transaction, { oncomplete: done, onabort: () => fail(transaction.error) }));
    const working = work(Object.fromEntries(STORES.map((name) => [name, transaction.objectStore(name)])));
    working.catch(() => transaction.error || transaction.abort());
    return (await Promise.all([working, ended]))[0];
  } finally {
    database.close();
  }
}

async function change(work) {
  const result = await transact("readwrite", work);
  otherTabs.postMessage("changed");
  return result;
}

// With no picture given, the one that is there stays.
function put({ cases, rows, pictures }, id, entry) {
  cases.put(entry.text, id);
  rows.put(entry.row, id);
  if (entry.picture) pictures.put(entry.picture, id);
  else if (entry.picture === "") pictures.delete(id);
}

// Return false if the very same case is there already.
async function add(stores, entry) {
  const ids = await got(stores.cases.getAllKeys(ofReport(entry.id)));
  for (const id of ids) {
    if ((await got(stores.cases.get(id))) !== entry.text) continue;
    if (text(await got(stores.pictures.get(id))) === entry.picture) return false;
  }
  let id = entry.id;
  for (let number = 2; ids.includes(id); number++) id = `${entry.id}-${number}`;
  put(stores, id, entry);
  return true;
}

// An entry is written only if its case is still as it was read, for another tab may have changed it since.
async function ifUnchanged(stores, entry, write) {
  const isUnchanged = text(await got(stores.cases.get(entry.id))) === entry.was;
  if (isUnchanged) write();
  return isUnchanged;
}

async function inTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

const idsIn = async (store) => (await got(store.getAllKeys())).filter((id) => /^[\w-]{1,99}$/.test(text(id)));

const ACTIONS = {
  list: () =>
    transact("readonly", async ({ cases, rows }) => {
      const [ids, rowIds, texts] = await Promise.all([idsIn(cases), got(rows.getAllKeys()), got(rows.getAll())]);
      const rowOf = new Map(rowIds.map((id, at) => [id, texts[at]]));
      return ids.map((id) => [id, text(rowOf.get(id))]);
    }),
  load: ({ ids, by_report, with_pictures }) =>
    transact("readonly", ({ cases, pictures }) =>
      inTurn(ids, async (wanted) => {
        const found = await got(cases.openCursor(by_report ? ofReport(wanted) : wanted));
        const picture = found && with_pictures ? text(await got(pictures.get(found.key))) : null;
        return found && { id: found.key, text: text(found.value), picture };
      }),
    ),
  write: ({ entries }) => change((stores) => inTurn(entries, (entry) => ifUnchanged(stores, entry, () => put(stores, entry.id, entry)))),
  add: ({ entries }) => change((stores) => inTurn(entries, (entry) => add(stores, entry))),
  cache_rows: ({ entries }) =>
    transact("readwrite", (stores) => inTurn(entries, (entry) => ifUnchanged(stores, entry, () => stores.rows.put(entry.row, entry.id)))),
  remove: ({ id, ticket }) =>
    change(async (stores) => {
      const [kept, row, picture] = await Promise.all(STORES.map((name) => got(stores[name].get(id))));
      if (kept !== undefined) removed.set(ticket, { id: id.split("-")[0], text: kept, row, picture: text(picture) });
      STORES.forEach((name) => stores[name].delete(id));
      return true;
    }),
  put_back: ({ ticket }) => change(async (stores) => removed.has(ticket) && add(stores, removed.get(ticket))),
  async save({ start, end, name }) {
    const lines = await transact("readonly", async ({ cases, pictures }) =>
      inTurn(await idsIn(cases), async (id) => {
        const [kept, picture] = (await Promise.all([got(cases.get(id)), got(pictures.get(id))])).map(text);
        return kept.replace(NO_PICTURE, () => `"content": ${JSON.stringify(picture)}`);
      }),
    );
    const file = new Blob([start, ...lines.map((line, at) => (at ? `,\n${line}` : line)), end], { type: "application/json" });
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    return lines.length;
  },
};

async function carryOut(id, request) {
  // Without this a browser may clear the cases when its disk runs low. It may ask the user, so we do not wait.
  if (request.entries && request.action !== "cache_rows") navigator.storage?.persist?.().catch(() => {});
  try {
    answers.set(id, { result: await ACTIONS[request.action](request) });
  } catch (error) {
    answers.set(id, { error: error?.name ?? "AbortError" });
  }
}

// Streamlit may drop a message, so an answer is sent again whenever the server shows that it still waits for it.
function sendAnswers() {
  const ready = Object.keys(current?.data.requests ?? {}).filter((id) => answers.get(id));
  if (ready.length) current.setTriggerValue("answers", Object.fromEntries(ready.map((id) => [id, answers.get(id)])));
}

otherTabs.onmessage = () => current?.setStateValue("changed", Math.random());

export default function (component) {
  current = component;
  for (const id of answers.keys()) if (!(id in component.data.requests)) answers.set(id, null);
  for (const [id, request] of Object.entries(component.data.requests)) {
    if (answers.has(id)) continue;
    answers.set(id, null);
    queue = queue.then(() => carryOut(id, request));
  }
  queue = queue.then(sendAnswers);
  return () => {
    if (current === component) current = null;
  };
}
