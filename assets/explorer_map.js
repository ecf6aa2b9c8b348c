"use strict";
// The explorer's map: a globe that faces a single pass, or else the whole world.

const RADIANS = Math.PI / 180;

// Each projection gives [x, y] in pixels, or null for a place that is hidden.
function flatWorld(width, height) {
  const perDegree = (width - 2) / 360;
  return {
    project: (lat, lon) => [width / 2 + (lon > 180 ? lon - 360 : lon) * perDegree, height / 2 - lat * perDegree],
    outline: (pen) => pen.rect(1, height / 2 - 90 * perDegree, width - 2, 180 * perDegree),
  };
}

// Orthographic (Snyder 1987, Map Projections: A Working Manual, equations 20-3 and 20-4).
function globe(width, height, centreLat, centreLon) {
  const radius = Math.min(width, height) / 2 - 2;
  const sinCentre = Math.sin(centreLat * RADIANS), cosCentre = Math.cos(centreLat * RADIANS);
  return {
    project(lat, lon) {
      const sinLat = Math.sin(lat * RADIANS), cosLat = Math.cos(lat * RADIANS), east = (lon - centreLon) * RADIANS;
      const towards = cosLat * Math.cos(east);
      if (!(sinCentre * sinLat + cosCentre * towards >= 0)) return null;
      return [width / 2 + radius * cosLat * Math.sin(east), height / 2 - radius * (cosCentre * sinLat - sinCentre * towards)];
    },
    outline: (pen) => pen.arc(width / 2, height / 2, radius, 0, 2 * Math.PI),
  };
}

function graticule() {
  const lines = [], steps = (from, to) => Array.from({ length: (to - from) / 3 + 1 }, (_, i) => from + 3 * i);
  for (let lat = -60; lat <= 60; lat += 30) lines.push(steps(-180, 180).map((lon) => [lat, lon]));
  for (let lon = -150; lon <= 180; lon += 30) lines.push(steps(-90, 90).map((lat) => [lat, lon]));
  return lines;
}

// A missing place separates one coast from the next.
function openCoasts({ count, decimals, lat, lon }) {
  const lats = unpack(lat, count, decimals), lons = unpack(lon, count, decimals), lines = [[]];
  lats.forEach((degrees, i) => (Number.isNaN(degrees) ? lines.push([]) : lines.at(-1).push([degrees, lons[i]])));
  return lines;
}

class TrackMap {
  static LONGEST_ON_GLOBE_S = 2700;
  static BAR = 44;

  constructor(canvas, track, coasts, colours) {
    Object.assign(this, { canvas, track, coasts: openCoasts(coasts), grid: graticule() });
    const rgb = bytesOf(colours);
    this.colours = Array.from({ length: rgb.length / 3 }, (_, i) => `rgb(${rgb.slice(3 * i, 3 * i + 3)})`);
  }

  draw(view, column, link) {
    const { track } = this, width = this.canvas.clientWidth, height = Math.min(width, 330);
    const middle = epochNear(track, (view.from + view.to) / 2, Infinity);
    const isGlobe = view.to - view.from <= TrackMap.LONGEST_ON_GLOBE_S && !Number.isNaN(track.lat[middle] + track.lon[middle]);
    const { project, outline } = isGlobe ? globe(width, height, track.lat[middle], track.lon[middle]) : flatWorld(width, height);
    Object.assign(this, { view, project });
    const pen = startDrawing(this.canvas, height + TrackMap.BAR);
    this.drawLines(pen, this.grid, FAINT);
    if (isGlobe) this.drawLines(pen, this.trackAround(middle), PALE_TRACE);
    this.drawSamples(pen, column, link, width, height);
    this.drawLines(pen, this.coasts, "#5a6570");
    pen.beginPath();
    outline(pen);
    pen.stroke();
    this.drawColourBar(pen, column, width, height + 6);
  }

  // A quarter of an orbit each way, which shows where a short view lies.
  trackAround(epoch) {
    const REACH_S = 1400, LONG_GAP_S = 120, { times, lat, lon } = this.track, lines = [];
    for (let i = firstFrom(times, times[epoch] - REACH_S); times[i] < times[epoch] + REACH_S; i++) {
      if (!lines.length || times[i] - times[i - 1] > LONG_GAP_S) lines.push([]);
      lines.at(-1).push([lat[i], lon[i]]);
    }
    return lines;
  }

  drawLines(pen, lines, colour) {
    pen.beginPath();
    for (const line of lines) {
      let last = null;
      for (const [lat, lon] of line) {
        const point = this.project(lat, lon);
        if (point) pen[last ? "lineTo" : "moveTo"](...point);
        last = point;
      }
    }
    Object.assign(pen, { strokeStyle: colour, lineWidth: 0.7 });
    pen.stroke();
  }

  levelOf(column, value) {
    const share = ((column.logarithmic ? Math.log10(Math.max(value, 0)) : value) - column.low) / (column.high - column.low);
    return clamp(Math.floor(share * this.colours.length), 0, this.colours.length - 1);
  }

  // Each pixel keeps its highest value, and the highest are drawn last.
  drawSamples(pen, column, link, width, height) {
    const { table, values } = column, highest = new Float64Array(width * height).fill(NaN);
    for (const series of table.series.filter(({ name }) => !table.hasLinks || !link || name === link)) {
      const [first, end] = rowsInView(table, series, this.view);
      for (let row = first; row < end; row++) {
        const time = table.rowTimes[row];
        const point = time >= this.view.from && time <= this.view.to && this.project(table.rowLat[row], table.rowLon[row]);
        if (!point || Number.isNaN(values[row] + point[0] + point[1])) continue;
        const pixel = Math.floor(point[1]) * width + Math.floor(point[0]);
        if (!(highest[pixel] > values[row])) highest[pixel] = values[row];
      }
    }
    const pixelsOfLevel = this.colours.map(() => []), size = this.view.to - this.view.from > 4 * 3600 ? 2 : 4;
    highest.forEach((value, pixel) => Number.isNaN(value) || pixelsOfLevel[this.levelOf(column, value)].push(pixel));
    pixelsOfLevel.forEach((pixels, level) => {
      pen.fillStyle = this.colours[level];
      for (const pixel of pixels) pen.fillRect((pixel % width) - size / 2, Math.floor(pixel / width) - size / 2, size, size);
    });
  }

  drawColourBar(pen, column, width, top) {
    const left = 0.2 * width, step = (0.6 * width) / this.colours.length;
    const label = (end) => String(Number((column.logarithmic ? 10 ** end : end).toPrecision(3))).replace("-", "−");
    this.colours.forEach((colour, level) => {
      pen.fillStyle = colour;
      pen.fillRect(left + level * step, top, step + 1, 10);
    });
    Object.assign(pen, { fillStyle: INK, textAlign: "right" });
    pen.fillText(label(column.low), left - 5, top + 6);
    pen.textAlign = "left";
    pen.fillText(label(column.high), width - left + 6, top + 6);
    pen.textAlign = "center";
    pen.fillText(column.title + (column.unit && ` (${column.unit})`) + (column.table.hasLinks ? ", at the pierce points" : ""),
                 width / 2, top + 25, width);
  }

  // When the satellite, within the view, is nearest to that point; undefined if it stays far away.
  timeNear(x, y) {
    const { times, lat, lon } = this.track, first = firstFrom(times, this.view.from), end = firstFrom(times, this.view.to);
    let nearest = 15, time;
    for (let i = first; i < end; i += 1 + Math.floor((end - first) / 20000)) {
      const point = this.project(lat[i], lon[i]), distance = point ? Math.hypot(point[0] - x, point[1] - y) : NaN;
      if (distance < nearest) [nearest, time] = [distance, times[i]];
    }
    return time;
  }
}
