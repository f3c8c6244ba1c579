// Talks to the server: requests, messages, progress, and files that are dropped.
const SLOW = 350; // milliseconds, after which work shows its progress
export const byId = (id) => document.getElementById(id);
const token = new URLSearchParams(location.search).get("token");
// Each open file has a number. The page's own address gets it, so that a reload stays on this file.
const { on: number } = byId("bench").dataset;
export const address = (path, more = {}) => `${path}?${new URLSearchParams({ token, on: number, ...more })}`;
if (number) history.replaceState(null, "", address("/"));
const lastSteps = [];
let reloading = false;
let giveUp = () => {};
export const isReloading = () => reloading;

export function element(name, textContent, more = {}) {
  return Object.assign(document.createElement(name), { textContent, ...more });
}

export function tell(text, kind = "error") {
  Object.assign(byId("message"), { textContent: text, hidden: !text, className: kind });
}

// A refusal is a plain Error. Any other is a fault of the script, and means nothing to the user.
function wordsFor(error) {
  if (error.name === "Error") return error.message;
  reportError(error);
  return "The page met a fault of its own. Reload it: the work that was applied is kept.";
}

export async function send(name, asked, more) {
  const body = asked instanceof Blob ? asked : JSON.stringify(asked);
  const response = await fetch(address(`/api/${name}`, more), { method: "POST", body }).catch(() => {
    throw new Error("The workbench does not answer. Was it stopped, or is the file too large?");
  });
  if (response.ok) return response;
  const { error, ...details } = await response.json().catch(() => ({ error: response.statusText }));
  throw Object.assign(new Error(error), details, { status: response.status });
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

// The server keeps the work, so the browser need not ask whether to leave it.
function go(href) {
  reloading = true;
  location.assign(href);
}

// A view's last step before another page is opened, such as sending what has been typed.
export const beforeLeaving = (step) => lastSteps.push(step);

// A step that fails holds the user back only once.
let heldBackBy = null;
async function getReadyToLeave() {
  try {
    for (const step of lastSteps) await step();
  } catch (error) {
    if (heldBackBy === error.message) return;
    heldBackBy = error.message;
    throw new Error(`${wordsFor(error)}\nPut it right, or try again to leave without it.`);
  }
}

// The answer, or nothing if the work was cancelled or the page is to be drawn anew.
export async function work(...request) {
  const watch = setInterval(() => showProgress().catch(() => {}), SLOW);
  tell("");
  try {
    const given = new Promise((resolve) => (giveUp = () => resolve({ cancelled: true })));
    const answer = await (request[0] === "fitted" ? Promise.race([ask(...request), given]) : ask(...request));
    tell(answer.cancelled ? "Cancelled." : (answer.warnings ?? []).join("\n"), "warning");
    if (answer.on) go(address("/", { on: answer.on }));
    else if (answer.reload) reload();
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
    tell(wordsFor(error));
  }
};

export const on = (id, type, action) => byId(id)?.addEventListener(type, telling(action));

export async function upload(file) {
  if (!file) return;
  await getReadyToLeave();
  await work("upload", file, { name: file.name });
}

on("cancel", "click", () => {
  byId("stage").textContent = "Cancelling";
  giveUp();
  return ask("cancel", {});
});
on("message", "click", () => tell(""));
on("start", "click", async (event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  await getReadyToLeave();
  go(byId("start").href);
});
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
addEventListener("drop", telling((event) => upload(event.dataTransfer.files[0])));

// Marks the moment at which the figures have been painted, for whoever waits on it.
export async function painted(name) {
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  document.dispatchEvent(new CustomEvent("painted", { detail: name }));
}
