"use strict";
// The explorer's time series: a panel for each column, and the satellite's place under the axis.

const INK = "#1d2329", FAINT = "#dde2e7", PALE_TRACE = "#a9b4bf", ACCENT = "#c2410c";

// 1, 2 or 5 times a power of ten.
function roundStep(rough) {
  const unit = 10 ** Math.floor(Math.log10(rough));
  return unit * [1, 2, 5, 10].find((factor) => rough <= factor * unit * 1.000001);
}

// Fits the values in view. Over less than two powers of ten, a linear axis reads better.
function fitAxis(column, rowRanges) {
  let low = Infinity, high = -Infinity, lowestPositive = Infinity;
  for (const [first, end] of rowRanges)
    for (let row = first; row < end; row++) {
      const value = column.values[row];
      if (value < low) low = value;
      if (value > high) high = value;
      if (value > 0 && value < lowestPositive) lowestPositive = value;
    }
  if (low > high) return null;
  if (column.logarithmic && high > 100 * lowestPositive) {
    const top = Math.log10(high), bottom = Math.max(Math.log10(lowestPositive), top - 5), ticks = [];
    for (let power = Math.ceil(bottom); power <= top; power++) ticks.push([10 ** power, plain(`10^{${power}}`)]);
    return { ticks, share: (value) => (value > 0 ? Math.max((Math.log10(value) - bottom) / (top - bottom), 0) : 0) };
  }
  const span = Math.max(high - low, 4 * 10 ** -column.decimals), step = roundStep(span / 5), ticks = [];
  const bottom = (low + high - span) / 2, decimals = clamp(-Math.floor(Math.log10(step) + 1e-9), 0, 8);
  for (let n = Math.ceil(bottom / step); n * step <= bottom + span; n++) ticks.push([n * step, fixed(n * step, decimals)]);
  return { ticks, share: (value) => (value - bottom) / span };
}

function timeTicks(view, most) {
  const STEPS_S = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600];
  const step = STEPS_S.find((s) => s * most >= view.to - view.from) ?? 43200, ticks = [];
  for (let n = Math.ceil(view.from / step); n * step <= view.to; n++)
    ticks.push([n * step, step < 60 ? clock(n * step, step < 1 ? 2 : 0) : clock(n * step).slice(0, 5)]);
  return ticks;
}

class Panels {
  static LEFT = 68;
  static RIGHT = 26;
  static TITLE = 19;
  static PLACE_ROW = 16;

  constructor(canvas, columns, track) {
    Object.assign(this, { canvas, columns, track, axes: [] });
    this.pitch = clamp(Math.round(570 / columns.length), 88, 190);
    this.bottom = this.pitch * columns.length;
  }

  get width() { return this.canvas.clientWidth - Panels.LEFT - Panels.RIGHT; }
  xOf(time) { return this.left + (time - this.view.from) * this.pixelsPerSecond; }
  timeAt(x) { return this.view.from + (x - this.left) / this.pixelsPerSecond; }
  columnAt(y) { return this.columns[Math.floor(y / this.pitch)]; }

  yOf(column, value) {
    const i = this.columns.indexOf(column), height = this.pitch - Panels.TITLE - 8;
    return (i + 1) * this.pitch - 4 - height * this.axes[i].share(value);
  }

  draw(view, link, marked) {
    Object.assign(this, { view, left: Panels.LEFT, pixelsPerSecond: this.width / (view.to - view.from) });
    const pen = startDrawing(this.canvas, this.bottom + 5 * Panels.PLACE_ROW + 8);
    const ticks = timeTicks(view, this.width / 80);
    this.columns.forEach((column, i) => this.drawPanel(pen, column, i, ticks, link, marked));
    this.drawPlaces(pen, ticks);
  }

  drawPanel(pen, column, i, ticks, link, marked) {
    const { table } = column, { left, width } = this;
    const top = i * this.pitch + Panels.TITLE, height = this.pitch - Panels.TITLE;
    const ranges = table.series.map((series) => rowsInView(table, series, this.view));
    const axis = (this.axes[i] = fitAxis(column, ranges));
    pen.fillStyle = INK;
    pen.textAlign = "left";
    pen.fillText(column.title + (column.unit && ` (${column.unit})`), left, top - 8);
    pen.textAlign = "right";
    for (const [value, label] of axis?.ticks ?? []) pen.fillText(label, left - 5, this.yOf(column, value), left - 6);

    pen.save();
    pen.beginPath();
    pen.rect(left, top, width, height);
    pen.clip();
    pen.fillStyle = "#fff1c2";
    if (marked) pen.fillRect(this.xOf(marked.from) - 1, top, this.xOf(marked.to) - this.xOf(marked.from) + 2, height);
    pen.fillStyle = FAINT;
    for (const [time] of ticks) pen.fillRect(Math.round(this.xOf(time)), top, 1, height);
    for (const [value] of axis?.ticks ?? []) pen.fillRect(left, Math.round(this.yOf(column, value)), width, 1);
    if (axis) {
      const chosen = table.hasLinks && link ? table.series.findIndex((series) => series.name === link) : -1;
      for (const rows of ranges) this.drawTrace(pen, column, rows, table.hasLinks && link ? PALE_TRACE : INK);
      if (chosen >= 0) this.drawTrace(pen, column, ranges[chosen], ACCENT);
    } else {
      pen.fillStyle = INK;
      pen.textAlign = "center";
      pen.fillText("No data", left + width / 2, top + height / 2);
    }
    pen.restore();
    pen.strokeStyle = "#5a6570";
    pen.strokeRect(left - 0.5, top - 0.5, width + 1, height);
  }

  // The samples of one pixel column become a stroke from their lowest to their highest.
  drawTrace(pen, column, [first, end], colour) {
    const { values, table: { rowTimes, followsOn } } = column;
    const joins = (row) => row > first && followsOn[row] && !Number.isNaN(values[row - 1]);
    pen.beginPath();
    for (let row = first; row < end; ) {
      if (Number.isNaN(values[row])) { row++; continue; }
      const x = this.xOf(rowTimes[row]), y = this.yOf(column, values[row]), until = this.timeAt(Math.floor(x) + 1);
      if (!joins(row)) pen.moveTo(x - 0.01, y); // so that a lone sample is a dot
      pen.lineTo(x, y);
      let low = values[row], high = low;
      for (row++; row < end && rowTimes[row] < until && !Number.isNaN(values[row]) && joins(row); row++) {
        low = Math.min(low, values[row]);
        high = Math.max(high, values[row]);
      }
      if (high > low)
        for (const value of [low, high, values[row - 1]]) pen.lineTo(x, this.yOf(column, value));
    }
    Object.assign(pen, { strokeStyle: colour, lineCap: "round", lineJoin: "bevel", lineWidth: colour === ACCENT ? 1.5 : 1 });
    pen.stroke();
  }

  drawPlaces(pen, ticks) {
    const { track } = this, reach = 1 / this.pixelsPerSecond;
    const rows = [["UT"], ["Lat", track.lat], ["Lon", track.lon], ["QD lat", track.qdLat], ["MLT", track.mlt]];
    rows.forEach(([name, values], i) => {
      const y = this.bottom + 12 + i * Panels.PLACE_ROW;
      Object.assign(pen, { fillStyle: values ? "#5a6570" : INK, textAlign: "left" });
      pen.fillText(name, 0, y);
      pen.textAlign = "center";
      for (const [time, label] of ticks)
        pen.fillText(values ? fixed(values[epochNear(track, time, reach)], 1) : label, this.xOf(time), y);
    });
  }
}
