// Talks to the server: requests, messages, progress, and files that are dropped.
const SLOW = 350; // milliseconds, after which work shows its progress
export const byId = (id) => document.getElementById(id);
const token = new URLSearchParams(location.search).get("token");
export const address = (path, more = {}) => `${path}?${new URLSearchParams({ token, ...more })}`;
let reloading = false;
let giveUp = () => {};
export const isReloading = () => reloading;

export function element(name, textContent, more = {}) {
  return Object.assign(document.createElement(name), { textContent, ...more });
}

export function tell(text, kind = "error") {
  Object.assign(byId("message"), { textContent: text, hidden: !text, className: kind });
}

export async function send(name, asked, more) {
  const body = asked instanceof Blob ? asked : JSON.stringify(asked);
  const response = await fetch(address(`/api/${name}`, more), { method: "POST", body }).catch(() => {
    throw new Error("The workbench does not answer. Was it stopped, or is the file too large?");
  });
  if (response.ok) return response;
  throw Object.assign(new Error((await response.json()).error), { status: response.status });
}

export const ask = async (...request) => (await send(...request)).json();

async function showProgress() {
  byId("busy").hidden = false;
  const [stage, done, total] = (await ask("progress", {})).progress ?? ["Working", 0, 0];
  byId("stage").textContent = stage;
  if (total) byId("bar").value = (done + 0.3) / (total + 0.3);
  else byId("bar").removeAttribute("value");
}

export function reload() {
  if (reloading) return;
  reloading = true;
  location.reload();
}

// The answer, or nothing if the work was cancelled or the page is to be drawn anew.
export async function work(...request) {
  const watch = setInterval(() => showProgress().catch(() => {}), SLOW);
  tell("");
  try {
    const given = new Promise((resolve) => (giveUp = () => resolve({ cancelled: true })));
    const answer = await (request[0] === "fitted" ? Promise.race([ask(...request), given]) : ask(...request));
    tell(answer.cancelled ? "Cancelled." : (answer.warnings ?? []).join("\n"), "warning");
    if (answer.reload) reload();
    return answer.cancelled || answer.reload ? null : answer;
  } finally {
    clearInterval(watch);
    byId("busy").hidden = true;
  }
}

// An event's listener, whose failure is shown.
export const telling = (action) => async (event) => {
  if (event?.type === "submit") event.preventDefault();
  try {
    await action(event);
  } catch (error) {
    tell(error.message);
  }
};

export const on = (id, type, action) => byId(id)?.addEventListener(type, telling(action));
const upload = (file) => file && work("upload", file, { name: file.name });

on("cancel", "click", () => {
  byId("stage").textContent = "Cancelling";
  giveUp();
  return ask("cancel", {});
});
on("message", "click", () => tell(""));
on("file", "change", (event) => upload(event.target.files[0]));
on("offers", "click", ({ target }) => target.dataset.open && work("open", { name: target.dataset.open }));
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
addEventListener("drop", telling((event) => upload(event.dataTransfer.files[0])));

// Marks the moment at which the figures have been painted, for whoever waits on it.
export async function painted(name) {
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  document.dispatchEvent(new CustomEvent("painted", { detail: name }));
}
