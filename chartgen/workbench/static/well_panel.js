// Shows what the server says of the well and of the chosen bed.
import { address, byId, element } from "./requests.js";
import { fill } from "./well_fields.js";

const all = (selector) => [...document.querySelectorAll(selector)];
const items = (lines) => lines.map((line) => element("li", line));

export function openPanel(name) {
  byId("bench").dataset.panel = name;
  for (const tab of all("#panels button")) tab.setAttribute("aria-selected", tab.dataset.opens === name);
  for (const panel of all("#editor > section")) panel.hidden = panel.dataset.name !== name;
}

// The banner keeps its height, so that the tracks stay put. It takes as many whole reasons as fit.
export function showVerdict([headline, ...reasons]) {
  const banner = byId("verdict");
  banner.className = headline.split(" ").at(-1);
  for (let count = reasons.length; count >= 0; count--) {
    const more = element("button", `${reasons.length - count} more…`, { hidden: count === reasons.length });
    more.addEventListener("click", () => {
      byId("bench").dataset.view = "well";
      openPanel("verdict");
    });
    const words = `${reasons.slice(0, count).join(" ")} `;
    banner.replaceChildren(element("strong", `${headline}. `), words, ...(more.hidden ? [] : [more]));
    if (banner.scrollHeight <= banner.clientHeight) break;
  }
}

export function showStatus(well, doing = "") {
  const states = [`Misfit ${well.misfit}`, !well.refitted && "not refitted", well.unsaved && "unsaved", doing];
  byId("status").textContent = states.filter(Boolean).join(" · ");
  byId("undo").disabled = !well.undo;
  byId("redo").disabled = !well.redo;
  byId("refit").disabled = well.refitted;
}

export function showChangedOnDisk(file, isChanged) {
  byId("on-disk").hidden = !isChanged;
  byId("on-disk").firstChild.textContent = `${file} was changed on disk.`;
}

function showFiles({ folder, files, unsaved }) {
  const link = (name) => element("a", name, { href: address(`/results/${encodeURIComponent(name)}`), target: "_blank" });
  const words = unsaved ? `Last saved in ${folder}:` : `Saved in ${folder}:`;
  byId("files").hidden = !files.length;
  byId("files").replaceChildren(element("span", words), ...files.map(link));
}

export function showWell(well, include) {
  showVerdict(well.verdict);
  showStatus(well);
  showChangedOnDisk(well.file, well.changedOnDisk);
  showFiles(well);
  fill("settings", well.settings);
  for (const note of all("[data-fitted]")) note.textContent = well.fitted[note.dataset.fitted] ?? "";
  byId("no-zones").hidden = Boolean(well.zoneTable);
  byId("zone-table").innerHTML = well.zoneTable; // the server has escaped the user's text
  byId("zone-note").textContent = well.zoneNote;
  byId("reasons").replaceChildren(...items(well.overall));
  byId("account").replaceChildren(...items(well.account));
  const undoing = (stretch) => element("button", `${stretch} ✕`, { title: "Use it again", onclick: () => include(stretch) });
  byId("excluded").replaceChildren(...well.excluded.map(undoing));
}

export function showBed(bed) {
  fill("ends", bed);
  fill("hold", bed.held);
  byId("water").replaceChildren(
    ...bed.water.map(({ label, value, note, meaning }) => {
      const line = element("p", "", { title: meaning });
      line.append(element("span", label), element("strong", value), element("small", note));
      return line;
    }),
  );
}
