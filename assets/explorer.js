"use strict";
// The explorer: what is in view, and how the pointer and the keys change it.

class Explorer {
  constructor(packedTables, coasts) {
    const tables = packedTables.map(openTable), part = (name) => document.getElementById(`explorer-${name}`);
    this.columns = tables.flatMap((table) => table.columns).sort((a, b) => a.table.hasLinks - b.table.hasLinks || a.place - b.place);
    this.tables = tables;
    this.part = part;
    this.track = tables.reduce((a, b) => (b.times.at(-1) - b.times[0] > a.times.at(-1) - a.times[0] + 60 ? b : a));
    this.passes = findPasses(this.track);
    const from = Math.min(...tables.map((table) => table.times[0]));
    this.whole = { from, to: Math.max(from + 1, ...tables.map((table) => table.times.at(-1))) };
    this.midnight = Date.parse(`${packedTables[0].day}T00:00:00Z`) / 1000;
    this.panels = new Panels(part("series"), this.columns, this.track);
    this.map = new TrackMap(part("map"), this.track, coasts, packedTables[0].colours);
    this.fillMenus();
    this.listenToSeries(part("series"));
    this.listenToMap(part("map"));
    this.listenToControls();
    for (const row of document.querySelectorAll("tr[data-start]")) this.makeClickable(row);
    this.show(this.whole);
  }

  get span() { return this.view.to - this.view.from; }
  get mapped() { return this.columns[this.part("colour").value]; }
  get link() { return this.part("link").value; }

  fillMenus() {
    const links = new Set(this.tables.flatMap((table) => (table.hasLinks ? table.series.map(({ name }) => name) : [])));
    this.part("link").append(...[...links].map((name) => new Option(name)));
    this.part("link").parentElement.hidden = !links.size;
    this.part("colour").append(...this.columns.map((column, i) => new Option(column.title, i)));
    this.part("colour").value = Math.max(this.columns.findIndex((column) => column.is_index), 0);
    const names = ["UT", "Latitude, longitude", "QD latitude, MLT", ...this.columns.map((column) => column.title)];
    this.cells = names.map((name) => {
      const row = this.part("values").insertRow();
      row.append(Object.assign(document.createElement("th"), { textContent: name }));
      return row.insertCell();
    });
  }

  // ---- What is in view ----

  show({ from, to }, note = "") {
    const SHORTEST_S = 0.1, { whole } = this, span = clamp(to - from, SHORTEST_S, whole.to - whole.from);
    from = clamp((from + to - span) / 2, whole.from, whole.to - span);
    this.view = { from, to: from + span };
    const decimals = span < 10 ? 1 : 0;
    this.part("view").textContent = `${clock(from, decimals)} to ${clock(from + span, decimals)} UT${note}`;
    this.draw();
  }

  draw() {
    this.panels.draw(this.view, this.link, this.marked);
    this.map.draw(this.view, this.mapped, this.link);
    this.pointAt(this.time >= this.view.from && this.time <= this.view.to ? this.time : (this.view.from + this.view.to) / 2);
  }

  zoom(factor, about = this.time) {
    this.show({ from: about - (about - this.view.from) * factor, to: about + (this.view.to - about) * factor });
  }

  pan(seconds) { this.show({ from: this.view.from + seconds, to: this.view.to + seconds }); }

  // From a view of many passes, it goes to the first or last of them.
  stepPass(way) {
    const { passes, view } = this, inView = (pass) => pass.from >= view.from && pass.to <= view.to;
    const middle = (view.from + view.to) / 2, ordered = way > 0 ? passes : [...passes].reverse();
    const pass = passes.filter(inView).length > 1 ? ordered.find(inView)
                                                  : ordered.find(({ from, to }) => (way > 0 ? from > middle : to < middle));
    if (pass) this.showPass(pass);
  }

  showPass(pass) { this.show(pass, `, pass ${this.passes.indexOf(pass) + 1} of ${this.passes.length} (${pass.zone})`); }

  goTo({ start, end, peak, link, quantity }) {
    const seconds = (iso) => Date.parse(iso) / 1000 - this.midnight;
    const [from, to] = [seconds(start), seconds(end)], margin = Math.max(to - from, 30);
    const index = this.columns.findIndex(({ name }) => name === quantity);
    if (index >= 0) this.part("colour").value = index;
    const { options } = this.part("link"), title = `PRN ${link.padStart(2, "0")}`;
    options.selectedIndex = Math.max([...options].findIndex(({ value }) => value === title), 0);
    this.marked = { from, to };
    this.time = seconds(peak);
    this.show({ from: from - margin, to: to + margin });
    this.part("series").focus({ preventScroll: true });
    document.getElementById("explorer").scrollIntoView();
  }

  // ---- The values at one time ----

  // Of several links it takes the chosen one, else the one nearest to the pointer, else the highest.
  sampleOf(column, time, pointerY) {
    const { table, values } = column, epoch = epochNear(table, time, 1 / this.panels.pixelsPerSecond);
    const samples = table.series
      .filter(({ name }) => !table.hasLinks || !this.link || name === this.link)
      .map((series) => ({ name: series.name, row: rowAtEpoch(table, series, epoch) }))
      .filter(({ row }) => Number.isFinite(values[row]));
    const isPointedAt = this.panels.columnAt(pointerY) === column;
    const distance = ({ row }) => (isPointedAt ? Math.abs(this.panels.yOf(column, values[row]) - pointerY) : -values[row]);
    return samples.sort((a, b) => distance(a) - distance(b))[0];
  }

  // Whose times the cursor keeps to: the panel's under the pointer, else the map's, else any.
  tableAt(time, pointerY) {
    const candidates = [this.panels.columnAt(pointerY)?.table, this.mapped.table, ...this.tables];
    return candidates.find((table) => table && epochNear(table, time, 1 / this.panels.pixelsPerSecond) >= 0) ?? this.track;
  }

  pointAt(wanted, pointerY) {
    const reach = 1 / this.panels.pixelsPerSecond, table = this.tableAt(wanted, pointerY);
    const epoch = epochNear(table, wanted, reach), at = (values) => fixed(values[epoch], 2);
    const time = (this.time = table.times[epoch] ?? wanted);
    const texts = [clock(time, table.timeDecimals), `${at(table.lat)}°, ${at(table.lon)}°`, `${at(table.qdLat)}°, ${at(table.mlt)} h`];
    for (const column of this.columns) {
      const sample = this.sampleOf(column, time, pointerY);
      texts.push(sample ? `${fixed(column.values[sample.row], column.decimals)} ${column.unit}${sample.name && `, ${sample.name}`}` : "–");
    }
    texts.forEach((text, i) => (this.cells[i].textContent = text));
    const x = clamp(this.panels.xOf(time), this.panels.left, this.panels.left + this.panels.width);
    Object.assign(this.part("cursor").style, { left: `${x}px`, height: `${this.panels.bottom}px` });
    const place = epoch >= 0 && this.map.project(table.lat[epoch], table.lon[epoch]);
    this.part("satellite").hidden = !place;
    if (place) Object.assign(this.part("satellite").style, { left: `${place[0]}px`, top: `${place[1]}px` });
  }

  // By one sample, or by one pixel where that is more. At the edge, the view follows.
  stepCursor(way) {
    const { times } = this.tableAt(this.time), next = firstFrom(times, this.time + way / this.panels.pixelsPerSecond);
    const time = times[clamp(way > 0 ? next : next - 1, 0, times.length - 1)];
    this.time = time;
    if (time < this.view.from || time > this.view.to) this.pan(time - (this.view.from + this.view.to) / 2);
    else this.pointAt(time);
  }

  // ---- Pointer and keys ----

  listenToSeries(canvas) {
    const band = this.part("band"), { panels } = this;
    const xOf = (event) => clamp(event.offsetX, panels.left, panels.left + panels.width);
    let drag = null;
    const endDrag = () => ([drag, band.hidden] = [null, true]);
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      const pixels = event.deltaMode ? 30 : 1;
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) this.pan((event.deltaX * pixels) / panels.pixelsPerSecond);
      else this.zoom(2 ** clamp((event.deltaY * pixels) / 200, -1, 1), panels.timeAt(xOf(event)));
    }, { passive: false });
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      canvas.setPointerCapture(event.pointerId);
      drag = { x: xOf(event), time: panels.timeAt(xOf(event)), pans: event.shiftKey };
    });
    canvas.addEventListener("pointermove", (event) => {
      const x = xOf(event);
      if (drag?.pans) this.pan(drag.time - panels.timeAt(x));
      else if (drag) {
        Object.assign(band.style, { left: `${Math.min(x, drag.x)}px`, width: `${Math.abs(x - drag.x)}px`, height: `${panels.bottom}px` });
        band.hidden = false;
      }
      this.pointAt(panels.timeAt(x), event.offsetY);
    });
    canvas.addEventListener("pointerup", (event) => {
      const time = panels.timeAt(xOf(event));
      if (drag && !drag.pans && Math.abs(xOf(event) - drag.x) > 4) this.show({ from: Math.min(time, drag.time), to: Math.max(time, drag.time) });
      endDrag();
    });
    canvas.addEventListener("pointercancel", endDrag);
    canvas.addEventListener("dblclick", () => this.show(this.whole));
    canvas.addEventListener("keydown", (event) => this.pressKey(event));
  }

  pressKey(event) {
    const sideways = (way) => (event.shiftKey ? this.pan((way * this.span) / 4) : this.stepCursor(way));
    const action = {
      ArrowLeft: () => sideways(-1), ArrowRight: () => sideways(1),
      ArrowUp: () => this.zoom(0.5), "+": () => this.zoom(0.5), "=": () => this.zoom(0.5),
      ArrowDown: () => this.zoom(2), "-": () => this.zoom(2),
      PageUp: () => this.stepPass(-1), p: () => this.stepPass(-1),
      PageDown: () => this.stepPass(1), n: () => this.stepPass(1),
      Home: () => this.show(this.whole),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  listenToMap(canvas) {
    canvas.addEventListener("pointermove", (event) => this.pointAt(this.map.timeNear(event.offsetX, event.offsetY) ?? this.time));
    canvas.addEventListener("click", (event) => {
      const time = this.map.timeNear(event.offsetX, event.offsetY);
      const pass = this.passes.find(({ from, to }) => time >= from && time <= to);
      if (pass) this.showPass(pass);
    });
  }

  listenToControls() {
    const clicks = {
      previous: () => this.stepPass(-1), next: () => this.stepPass(1),
      in: () => this.zoom(0.5), out: () => this.zoom(2), all: () => this.show(this.whole),
    };
    for (const [name, action] of Object.entries(clicks)) this.part(name).addEventListener("click", action);
    for (const name of ["link", "colour"]) this.part(name).addEventListener("change", () => this.draw());
    addEventListener("resize", () => this.draw());
  }

  // The button is for the keyboard; its click reaches the row.
  makeClickable(row) {
    const button = Object.assign(document.createElement("button"), { type: "button", title: "Show in the explorer" });
    button.append(...row.cells[0].childNodes);
    row.cells[0].append(button);
    row.classList.add("leads");
    row.addEventListener("click", () => this.goTo(row.dataset));
  }
}

{
  const FORMAT_VERSION = 1, known = explorerTables.filter((table) => table.format_version === FORMAT_VERSION);
  const shown = known.filter((table) => table.columns.length), leftOut = known.flatMap((table) => table.left_out);
  const rounded = shown.flatMap((table) => table.columns).filter((column) => column.is_rounded).map(({ name }) => name);
  document.getElementById("explorer-left-out").textContent =
    (rounded.length ? `To keep this page small, it has fewer digits than the tables for ${rounded.join(", ")}. ` : "") +
    (leftOut.length ? `Too many samples for this page, and only in the tables: ${leftOut.join(", ")}.` : "");
  document.getElementById("explorer-parts").hidden = !shown.length;
  if (shown.length) new Explorer(shown, explorerCoasts);
}
