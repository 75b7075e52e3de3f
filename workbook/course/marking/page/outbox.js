// Carries entries to the server. Each stays in the browser's storage until it is on the disk,
// so that a reload, a closed tab or a server that has stopped loses none.
"use strict";

const { token, name: assignment } = document.body.dataset;

async function request(path, query = {}, body = undefined) {
  const address = `${path}?${new URLSearchParams({ ...query, token })}`;
  let reply;
  try {
    const signal = AbortSignal.timeout(20000);
    reply = await fetch(address, { method: body === undefined ? "GET" : "POST", body, signal });
  } catch {
    throw new Error("The server does not answer. If it has stopped, run workbook mark again.");
  }
  if (!reply.ok) throw Object.assign(new Error(await reply.text()), { status: reply.status });
  return reply.json();
}

// A browser may forbid storage, or have none left. Entries then last as long as the tab.
const store = {
  spare: new Map(),
  set(key, value) {
    try {
      localStorage.setItem(`${assignment} ${key}`, JSON.stringify(value));
    } catch {
      this.spare.set(key, value);
    }
  },
  remove(key) {
    this.spare.delete(key);
    try {
      localStorage.removeItem(`${assignment} ${key}`);
    } catch {}
  },
  list(kind) {
    const found = new Map();
    try {
      for (const [key, text] of Object.entries(localStorage)) {
        if (key.startsWith(`${assignment} ${kind}`)) {
          found.set(key.slice(assignment.length + 1), JSON.parse(text));
        }
      }
    } catch {}
    for (const [key, value] of this.spare) if (key.startsWith(kind)) found.set(key, value);
    return [...found].sort(([a], [b]) => (a < b ? -1 : 1));
  },
  get(key) {
    return this.list(key).find(([found]) => found === key)?.[1];
  },
};

const outbox = {
  failure: "",
  changed() {},
  async saved() {},

  // Entries that wait to be saved, oldest first.
  waiting: () => store.list("entry").flatMap(([, entries]) => entries),

  // Entries that the server turned down, each with its `reason` or with what `stands` instead.
  returned: () => store.list("returned"),

  add(entries) {
    const last = Number(store.list("entry").at(-1)?.[0].split(" ")[1] ?? 0);
    store.set(`entry ${Math.max(Date.now(), last + 1)} ${Math.random()}`, entries);
    this.changed();
    this.send();
  },

  // The lock keeps two tabs from sending the same entries, or in the wrong order.
  send() {
    return navigator.locks.request(assignment, async () => {
      for (let next; (next = store.list("entry")[0]); ) {
        const [key, entries] = next;
        let outcomes;
        try {
          const { conflicts } = await request("entries", {}, JSON.stringify(entries));
          outcomes = conflicts.map((stands) => stands && { stands });
        } catch (error) {
          this.failure = error.message;
          if (error.status !== 400) return this.changed();
          outcomes = entries.map(() => ({ reason: error.message }));
        }
        outcomes.forEach((outcome, n) => {
          if (outcome) store.set(`returned ${key} ${n}`, { ...entries[n], ...outcome });
        });
        this.failure = "";
        await this.saved(entries.filter((_, n) => !outcomes[n]));
        store.remove(key);
        this.changed();
      }
    });
  },
};

addEventListener("storage", () => outbox.changed());
addEventListener("beforeunload", (event) => {
  if ([...store.spare.keys()].some((key) => !key.startsWith("hide"))) event.preventDefault();
});
