// Feeds the report's figures with the depths in sight, and tells of the depth under the pointer.
window.chartgen = (() => {
  const MOST_ROWS = 2400;
  const PIXELS_A_LETTER = 7;
  const PIXELS_A_NAME_LINE = 13;
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("data").textContent);

  function unpacked([kind, text]) {
    return new window[kind](Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);
  }
  const [depth, above, below] = [data.depth, data.above, data.below].map(unpacked);
  const arrays = data.arrays.map(unpacked);
  const column = (name) => arrays[data.columns[name]];
  const named = new Map();
  let pointedRow = null;
  const model = (name) => named.get(name)[0];

  function element(name, text, className = "") {
    return Object.assign(document.createElement(name), { textContent: text, className });
  }

  function spelt(value) {
    return Number.isFinite(value) ? String(Number(value.toPrecision(3))) : "–";
  }

  function rowNear(at) {
    let [low, high] = [0, depth.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (depth[middle] < at) low = middle;
      else high = middle;
    }
    return at - depth[low] < depth[high] - at ? low : high;
  }

  // Where a value lies across its track, from 0 to 1.
  function placer(scale) {
    if (!scale) return (value) => value;
    const [start, end, isLog] = scale;
    const warp = isLog ? Math.log : (value) => value;
    const [origin, width] = [warp(start), warp(end) - warp(start)];
    return (value) => Math.min(Math.max((warp(value) - origin) / width, 0), 1);
  }

  // Of each run of `size` rows, the least and the greatest value in their order. That looks the same.
  function extremes(values, first, end, size) {
    if (size === 1) return values.slice(first, end);
    const kept = [];
    for (let start = first; start < end; start += size) {
      let [least, most] = [start, start];
      for (let row = start; row < Math.min(start + size, end); row++) {
        if (!(values[row] >= values[least]) && !Number.isNaN(values[row])) least = row;
        if (!(values[row] <= values[most]) && !Number.isNaN(values[row])) most = row;
      }
      kept.push(values[Math.min(least, most)], values[Math.max(least, most)]);
    }
    return Float32Array.from(kept);
  }

  function redraw() {
    const range = model("depths");
    const first = Math.max(rowNear(range.end) - 1, 0);
    const end = Math.min(rowNear(range.start) + 2, depth.length);
    const size = end - first > MOST_ROWS ? Math.ceil((2 * (end - first)) / MOST_ROWS) : 1;
    const view = { depth: [], top: [], bottom: [] };
    for (let start = first; start < end; start += size) {
      const last = Math.min(start + size, end) - 1;
      const [top, bottom] = [depth[start] - above[start], depth[last] + below[last]];
      const middle = (top + bottom) / 2;
      view.depth.push(...(size > 1 ? [depth[start], depth[last]] : [depth[start]]));
      view.top.push(...(size > 1 ? [top, middle] : [top]));
      view.bottom.push(...(size > 1 ? [middle, bottom] : [bottom]));
    }
    for (const [name, scale] of Object.entries(data.scales)) {
      view[name] = extremes(column(name), first, end, size).map(placer(scale));
    }
    model("view").data = view;
    if (named.has("parts")) redrawStrips(range.end, range.start);
    if (byId("tops")) redrawTops(range.end, range.start);
  }

  function placed(className, style, text = "") {
    const one = element("div", text, className);
    for (const [name, pixels] of Object.entries(style)) one.style[name] = `${pixels}px`;
    return one;
  }

  // Each name hangs beneath its top. Where tops crowd, the names move apart and lead back to them.
  function redrawTops(top, bottom) {
    const [names, { tops, ends }] = [byId("zone-names"), data.zones];
    const height = names.clientHeight;
    const y = (at) => (height * (Math.min(Math.max(at, top), bottom) - top)) / (bottom - top);
    const lines = (depths, kind) =>
      depths.filter((at) => top <= at && at <= bottom).map((at) => placed(kind, { top: y(at) }));
    byId("tops").replaceChildren(...lines(tops.map((zone) => zone.top), "top"), ...lines(ends, "top end"));

    const inSight = tops.filter((zone) => zone.top < bottom && (zone.bottom > top || zone.top >= top));
    const tint = (zone) =>
      placed(`tint${tops.indexOf(zone) % 2}`, { top: y(zone.top), height: y(zone.bottom) - y(zone.top) });
    // If there is no room for all, the thinnest go unnamed until the user zooms in.
    const thickest = inSight.toSorted((a, b) => y(b.bottom) - y(b.top) - (y(a.bottom) - y(a.top)));
    const kept = new Set(thickest.slice(0, Math.floor(height / (PIXELS_A_NAME_LINE + 1))));
    const zones = inSight.filter((zone) => kept.has(zone));
    const labels = zones.map((zone) => placed(zone.top < top ? "name continued" : "name", {}, zone.name));
    names.replaceChildren(...inSight.map(tint), ...labels);
    names.classList.remove("crowded");
    names.classList.toggle("crowded", labels.reduce((sum, one) => sum + one.offsetHeight, 0) > height);

    const wanted = zones.map((zone) => y(zone.top));
    const edges = spread(wanted, labels.map((label) => label.offsetHeight), height);
    const run = names.clientWidth - (labels[0]?.offsetWidth ?? 0);
    zones.forEach((zone, n) => {
      labels[n].style.top = `${edges[n]}px`;
      labels[n].title = zone.name;
      if (zone.top < top) return;
      const leader = placed("leader", { top: edges[n], width: Math.hypot(run, wanted[n] - edges[n]) });
      leader.style.rotate = `${Math.atan2(wanted[n] - edges[n], run)}rad`;
      names.append(leader);
    });
  }

  // The upper edge of each label, so that none lies on another or ends below `room`.
  function spread(wanted, heights, room) {
    const edges = [...wanted];
    for (let n = 1; n < edges.length; n++) edges[n] = Math.max(edges[n], edges[n - 1] + heights[n - 1]);
    for (let n = edges.length - 1; n >= 0; n--) edges[n] = Math.min(edges[n], (edges[n + 1] ?? room) - heights[n]);
    return edges;
  }

  function redrawStrips(top, bottom) {
    const perPixel = (bottom - top) / document.querySelector("#tracks .plot").clientHeight;
    const parts = data.strips.flatMap((strip, left) =>
      strip.parts.map((part) => {
        const [from, to] = [Math.max(part.top, top), Math.min(part.bottom, bottom)];
        const hasRoom = to - from > part.word.length * PIXELS_A_LETTER * perPixel;
        return { ...part, left, right: left + 1, x: left + 0.5, y: (from + to) / 2, word: hasRoom ? part.word : "" };
      }),
    );
    const keys = Object.keys(model("parts").data);
    model("parts").data = Object.fromEntries(keys.map((key) => [key, parts.map((part) => part[key])]));
  }

  function listStretches() {
    const rows = (data.strips.find((strip) => strip.isListed)?.parts ?? []).map((part) => {
      const [row, word] = [element("tr", ""), element("td", part.word)];
      word.style.background = part.colour;
      row.append(element("td", part.depths, "number"), word, element("td", part.remarks.join(" ")));
      row.addEventListener("click", () => goTo(part.top, part.bottom));
      return row;
    });
    byId("stretches")?.tBodies[0].replaceChildren(...rows);
  }

  function goTo(top, bottom) {
    const margin = Math.max(bottom - top, 10);
    show(top - margin, bottom + margin);
    tap((top + bottom) / 2);
    byId("tracks").scrollIntoView({ block: "nearest" });
  }

  function showBeds(boundaries, colour = boundaries.map(() => ""), width = boundaries.map(() => 1)) {
    const edges = [...boundaries, depth.at(-1)];
    const tinted = [...boundaries.keys()].filter((n) => n % 2 === 0);
    model("edges").data = { at: boundaries, colour, width };
    if (!named.has("tints")) return;
    model("tints").data = { top: tinted.map((n) => edges[n]), bottom: tinted.map((n) => edges[n + 1]) };
  }

  function rescale({ columns, rulings, words }) {
    if (JSON.stringify(columns) !== JSON.stringify(data.scales)) {
      for (const [name, ruling] of Object.entries(rulings)) model(name).setv(ruling);
    }
    data.scales = columns;
    document.querySelectorAll("#tracks .scale span").forEach((span, n) => (span.textContent = words[n]));
  }

  // `changes` holds, by column, a first row and the values from there on.
  function update({ changes, scales, meanings = data.meanings, strips = data.strips, zones = data.zones }) {
    if (scales) rescale(scales);
    for (const [name, [first, values]] of Object.entries(changes)) {
      const isShared = Object.values(data.columns).filter((n) => n === data.columns[name]).length > 1;
      if (isShared) data.columns[name] = arrays.push(column(name).slice()) - 1;
      column(name).set(unpacked(values), first);
    }
    Object.assign(data, { meanings, strips, zones });
    listStretches();
    redraw();
    if (pointedRow !== null) showInHeaders(pointedRow);
  }

  function show(top, bottom) {
    const range = model("depths");
    const [least, most] = range.bounds;
    const length = Math.min(bottom - top, most - least);
    const end = Math.min(Math.max(top, least), most - length);
    range.setv({ start: end + length, end });
  }

  function mousemove(at) {
    pointedRow = rowNear(at);
    model("cursor").location = depth[pointedRow];
    showInHeaders(pointedRow);
  }

  function showInHeaders(row) {
    byId("depth").textContent = depth[row].toFixed(2);
    for (const output of document.querySelectorAll("output[data-column]")) {
      output.textContent = spelt(column(output.dataset.column)[row]);
    }
  }

  function told(fact, row) {
    const value = column(fact.column)[row];
    if (fact.words) return fact.words[value];
    return fact.where && column(fact.where)[row] ? fact.wording.replace("{}", spelt(value)) : spelt(value);
  }

  function showFacts(at) {
    const row = rowNear(at);
    model("chosen").location = depth[row];
    const zone = data.zones.tops.findLast((one) => one.top <= depth[row] && depth[row] <= one.bottom);
    byId("at").textContent = `At ${depth[row].toFixed(2)} ${data.unit}${zone ? `, in ${zone.name}` : ""}`;
    const partOf = (strip) => strip.parts.findLast((part) => part.top <= depth[row] && depth[row] <= part.bottom);
    const facts = [
      ...data.facts.map(([label, fact]) => [label, told(fact, row)]),
      ...data.strips.map((strip) => [strip.name, partOf(strip)?.word ?? "–"]),
    ];
    byId("facts").replaceChildren(
      ...facts.map(([label, text]) => {
        const fact = element("div", "");
        fact.append(element("dt", label), element("dd", text));
        return fact;
      }),
    );
    const remarks = data.strips.flatMap((strip) => (strip.isListed && partOf(strip)?.remarks) || []);
    const raised = data.meanings.filter((_, bit) => column(data.flags)[row] & (1 << bit));
    byId("flags").replaceChildren(
      ...remarks.map((line) => element("li", line, "remark")),
      ...(raised.length ? raised : ["No flags"]).map((line) => element("li", line)),
    );
    if (data.soundings) showSounding(row);
  }

  function tap(at) {
    showFacts(at);
    document.dispatchEvent(new CustomEvent("chosen", { detail: depth[rowNear(at)] }));
  }

  const curves = data.soundings && {
    beds: unpacked(data.soundings.beds),
    palettes: unpacked(data.soundings.palettes),
  };

  function showSounding(row) {
    const { tools, kinds, spacings, steps, paletteRt, paletteNames } = data.soundings;
    const [hole, rm, bed, palette] = ["hole", "rm", "bedOf", "paletteOf"].map(
      (key) => column(data.soundings[key])[row],
    );
    const curve = (packed, index) =>
      Array.from(packed.subarray(index * spacings.length, (index + 1) * spacings.length), (n) =>
        Math.exp(n / steps),
      );

    const family = palette < 0 ? [] : paletteRt;
    const lines = family.map((_, n) => curve(curves.palettes, palette * family.length + n));
    model("palette").data = {
      xs: lines.map(() => spacings),
      ys: lines,
      x: lines.map(() => spacings.at(-1)),
      y: lines.map((line) => line.at(-1)),
      text: family.map(String),
    };
    const own = bed < 0 ? [] : kinds.map((_, n) => curve(curves.beds, bed * kinds.length + n));
    model("bed").data = { xs: own.map(() => spacings), ys: own, width: own.map((_, n) => (n ? 1 : 2.5)) };

    const sondes = tools.filter((tool) => kinds.includes(tool.kind));
    const ratios = (key) => sondes.map((tool) => column(tool[key])[row] / rm);
    model("marks").data = {
      x: sondes.map((tool) => tool.spacing / hole),
      measured: ratios("measured"),
      modelled: ratios("modelled"),
      fill: sondes.map((tool) => (tool.kind === "normal" ? "white" : "black")),
    };
    const shown = [...ratios("measured"), ...ratios("modelled"), ...own.flat()].filter((v) => v > 0);
    if (shown.length) {
      model("ratios").setv({ start: Math.min(...shown) / 1.5, end: Math.max(...shown) * 2 });
    }

    byId("caption").textContent =
      bed < 0
        ? "There is no model at this depth."
        : `Grey: the ideal ${kinds[0]} for ${paletteNames[palette]}, by Rt/Rm. Red: this bed if it were ` +
          `thick${kinds[1] ? `, thinner for the ${kinds[1]}` : ""}. Dots are measured (open for ` +
          "normals), and crosses are modelled.";
    byId("readings").replaceChildren(
      ...tools.map((tool) => {
        const line = element("tr", "");
        const values = [tool.measured, tool.modelled].map((name) => spelt(column(name)[row]));
        line.append(element("td", tool.name), ...values.map((text) => element("td", text, "number")));
        return line;
      }),
    );
  }

  function connect() {
    const range = model("depths");
    let isDue = false;
    range.change.connect(() => {
      if (isDue) return;
      isDue = true;
      requestAnimationFrame(() => {
        isDue = false;
        redraw();
      });
    });
    for (const button of document.querySelectorAll("[data-zoom]")) {
      button.addEventListener("click", () => {
        const chosen = model("chosen").location;
        const middle = chosen > range.end && chosen < range.start ? chosen : (range.start + range.end) / 2;
        const half = (button.dataset.zoom * (range.start - range.end)) / 2;
        if (half) show(middle - half, middle + half);
        else show(...range.bounds);
      });
    }
    for (const box of document.querySelectorAll("[data-curve]")) {
      box.addEventListener("change", () => {
        named.get(box.dataset.curve).forEach((renderer) => (renderer.visible = box.checked));
      });
    }
    byId("beds")?.tBodies[0].addEventListener("click", (event) => {
      const [top, bottom] = [...event.target.closest("tr").cells].map((cell) => +cell.textContent);
      goTo(top, bottom);
    });
    document.addEventListener("click", ({ target }) => {
      const zone = target.closest("#zones tbody tr")?.dataset;
      if (zone) goTo(...[zone.top, zone.bottom].map((at) => Math.min(Math.max(at, depth[0]), depth.at(-1))));
    });
    if (byId("tops")) new ResizeObserver(() => redrawTops(range.end, range.start)).observe(byId("tops"));
  }

  function start() {
    const [drawn] = Bokeh.documents;
    if (!drawn?.is_idle) return setTimeout(start, 20);
    for (const one of drawn.all_models) {
      if (one.name) named.set(one.name, [...(named.get(one.name) ?? []), one]);
    }
    connect();
    showBeds(data.boundaries);
    listStretches();
    redraw();
    const known = column(data.facts[0][1].column);
    const rows = [...depth.keys()].filter((row) => Number.isFinite(known[row]));
    tap(depth[rows[rows.length >> 1] ?? 0]);
    document.body.dataset.ready = "true";
    document.dispatchEvent(new Event("tracks"));
  }

  window.addEventListener("load", start);
  const whenReady = (action) => (at) => document.body.dataset.ready && action(at);
  return { tap: whenReady(tap), mousemove: whenReady(mousemove), model, show, showBeds, showFacts, update };
})();
