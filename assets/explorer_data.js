"use strict";
// The explorer's data: unpacking it, and finding things in it. Times are seconds into the day.

const bytesOf = (base64) => {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
};

// src/pages/packed_numbers.h describes the bytes. Numbers outgrow 32 bits, hence no shifts.
function unpack(base64, count, decimals) {
  const bytes = bytesOf(base64), perUnit = 10 ** decimals;
  let at = 0;
  function base128() {
    let number = 0;
    for (let worth = 1; ; worth *= 128) {
      const digit = bytes[at++];
      number += (digit & 127) * worth;
      if (!(digit & 128)) return number;
    }
  }
  const block = base128(), values = new Float64Array(count), places = new Uint32Array(count);
  let present = 0;
  for (let i = 0, isPresent = true; i < count && at < bytes.length; isPresent = !isPresent) {
    const end = i + base128();
    if (!isPresent) values.fill(NaN, i, end);
    else for (let place = i; place < end; place++) places[present++] = place;
    i = end;
  }
  for (let first = 0, whole = 0; first < present; first += block) {
    const code = base128(), least = code % 2 ? -(code + 1) / 2 : code / 2, width = base128();
    let used = 0; // bits of bytes[at]
    for (let i = first; i < Math.min(first + block, present); i++) {
      whole += least;
      for (let needed = width, worth = 1; needed > 0; ) {
        const taken = Math.min(needed, 8 - used);
        whole += ((bytes[at] >> used) & ((1 << taken) - 1)) * worth;
        worth *= 1 << taken;
        needed -= taken;
        used = (used + taken) % 8;
        if (!used) at++;
      }
      values[places[i]] = whole / perUnit;
    }
    if (used) at++;
  }
  return values;
}

// "cm^{-3}" becomes "cm⁻³".
function plain(markup) {
  const raise = (c) => "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"["0123456789-".indexOf(c)] ?? c;
  return markup.replace(/\^\{(.*?)\}/g, (_, up) => up.replace(/./g, raise)).replace(/_\{(.*?)\}/g, "$1");
}

function openTable(packed) {
  const { epochs, rows } = packed;
  const times = unpack(packed.times, epochs, packed.time_decimals);
  // Fast data has one place for all epochs in a slot of time.
  const slots = times.map((time, epoch) => (packed.place_slot_s ? Math.floor(time / packed.place_slot_s) : epoch));
  let placeCount = 0;
  const placeOf = slots.map((slot, epoch) => (slot === slots[epoch - 1] ? placeCount : ++placeCount) - 1);
  function byEpoch(name) {
    const places = unpack(packed[name], placeCount, packed.place_decimals);
    return placeOf.map((place) => places[place]);
  }
  const table = {
    times,
    timeDecimals: packed.time_decimals,
    followsOn: unpack(packed.follows_on, rows, 0),
    step: packed.step_s,
    lat: byEpoch("lat"), lon: byEpoch("lon"), qdLat: byEpoch("qd_lat"), mlt: byEpoch("mlt"),
    hasLinks: "links" in packed,
    series: packed.links ?? [{ name: "", first: 0, count: rows }],
  };
  table.epochOf = table.hasLinks ? Uint32Array.from(unpack(packed.epoch_of_row, rows, 0))
                                 : new Uint32Array(rows).map((_, row) => row);
  table.rowTimes = table.hasLinks ? new Float64Array(rows).map((_, row) => table.times[table.epochOf[row]])
                                  : table.times;
  table.rowLat = table.hasLinks ? unpack(packed.pierce_lat, rows, packed.pierce_decimals) : table.lat;
  table.rowLon = table.hasLinks ? unpack(packed.pierce_lon, rows, packed.pierce_decimals) : table.lon;
  table.columns = packed.columns.map((column) => ({
    ...column, table, title: plain(column.title), unit: plain(column.unit),
    values: unpack(column.values, rows, column.decimals),
  }));
  return table;
}

// The first index from `low` up to `high` whose time is not before `time`.
function firstFrom(times, time, low = 0, high = times.length) {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

// -1 if no epoch lies within `reach` of that time, nor within half a step.
function epochNear(table, time, reach) {
  const { times } = table, after = firstFrom(times, time);
  const nearest = after === times.length || time - times[after - 1] < times[after] - time ? after - 1 : after;
  return Math.abs(times[nearest] - time) <= Math.max(reach, 0.55 * table.step) ? nearest : -1;
}

// The rows of a series that are in view, with one more at each end.
function rowsInView(table, series, view) {
  const end = series.first + series.count;
  return [Math.max(firstFrom(table.rowTimes, view.from, series.first, end) - 1, series.first),
          Math.min(firstFrom(table.rowTimes, view.to, series.first, end) + 1, end)];
}

function rowAtEpoch(table, series, epoch) {
  const end = series.first + series.count, row = firstFrom(table.epochOf, epoch, series.first, end);
  return row < end && table.epochOf[row] === epoch ? row : -1;
}

// A polar orbit has four passes, which meet at 45° of QD latitude. Any other has one on each side
// of the equator. A long gap ends a pass too.
function findPasses({ times, lat, qdLat }) {
  const POLAR_DEG = 45, LONG_GAP_S = 600;
  const isPolar = qdLat.some((degrees) => Math.abs(degrees) > POLAR_DEG + 10);
  function zoneAt(i) {
    const degrees = isPolar ? qdLat[i] : lat[i];
    if (Number.isNaN(degrees)) return undefined;
    if (isPolar && Math.abs(degrees) < POLAR_DEG) return "equatorial";
    return degrees < 0 ? "southern" : "northern";
  }
  const passes = [];
  for (let i = 0, pass; i < times.length; i++) {
    const zone = zoneAt(i) ?? pass?.zone ?? "";
    if (zone !== pass?.zone || times[i] - pass.to > LONG_GAP_S) passes.push((pass = { zone, from: times[i] }));
    pass.to = times[i];
  }
  return passes;
}

function clock(time, decimals = 0) {
  const ticks = Math.round(time * 10 ** decimals), seconds = Math.floor(ticks / 10 ** decimals);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const fraction = decimals ? "." + String(ticks % 10 ** decimals).padStart(decimals, "0") : "";
  return parts.map((part) => String(part).padStart(2, "0")).join(":") + fraction;
}

const fixed = (value, decimals) => (Number.isFinite(value) ? value.toFixed(decimals).replace("-", "−") : "–");
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// Sizes a canvas for the screen's density, and clears it.
function startDrawing(canvas, height) {
  const width = canvas.clientWidth, density = devicePixelRatio;
  canvas.style.height = `${height}px`;
  canvas.width = Math.round(width * density);
  canvas.height = Math.round(height * density);
  const pen = canvas.getContext("2d");
  pen.scale(density, density);
  pen.font = "12px system-ui, sans-serif";
  pen.textBaseline = "middle";
  return pen;
}
