// The count in time and, on the same axis, its histogram under the exact distribution.

import { BOUND, label, PROTEIN } from "./cell_canvas.js";

/** @typedef {import("./cell_canvas.js").Sheet} Sheet */
/** @typedef {import("./cell_run.js").Run} Run */

const [LEFT, TOP, BOTTOM] = [34, 20, 34];
const TRACED_CELLS = 5;

/**
 * Round values from `low` to `high`, about four of them.
 * @param {number} low
 * @param {number} high
 * @param {number} finest
 */
function ticks(low, high, finest) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 5));
  const round = [1, 2, 5, 10].find((x) => 5 * x * power >= high - low - 1e-9) ?? 10;
  const step = Math.max(round * power, finest);
  const values = [];
  for (let i = Math.ceil(low / step); i * step <= high; i++) values.push(i * step);
  return values;
}

/**
 * @param {Sheet} sheet
 * @param {Run} run
 * @param {{top: number, tallest: number, span: number, blurred: boolean}} view The highest count
 *   and probability, the time on show,
 *   and whether switching is too fast to see.
 */
export function drawChart(sheet, run, { top, tallest, span, blurred }) {
  const { pen, width, height } = sheet;
  const [right, floor] = [Math.round(0.68 * width), height - BOTTOM];
  const begin = Math.max(run.now - span, 0);
  const x = (/** @type {number} */ t) => LEFT + ((t - begin) / span) * (right - LEFT);
  const y = (/** @type {number} */ n) => floor - Math.min((n + 0.5) / (top + 1), 1) * (floor - TOP);
  const { cells } = run.gene;

  // One sample for each half pixel, so that a frame costs the same however many events it spans.
  const samples = [];
  for (let t = run.now, entry = run.entry; t >= begin; t -= span / (2 * (right - LEFT))) {
    while (run.times[entry] > t) entry--;
    samples.push({ at: x(t), entry });
  }
  pen.fillStyle = BOUND;
  for (let i = 0; cells === 1 && i < samples.length; i += 2) {
    const { at, entry } = samples[i];
    pen.globalAlpha = 0.3 * (blurred ? run.occupancy(entry) : run.bound(entry));
    if (pen.globalAlpha) pen.fillRect(Math.floor(at), TOP, 1, floor - TOP);
  }
  pen.strokeStyle = pen.fillStyle = PROTEIN;
  for (let cell = 0; cell < Math.min(cells, TRACED_CELLS); cell++) {
    pen.globalAlpha = cell ? 0.45 : 1;
    pen.lineWidth = cell ? 1 : 1.5;
    pen.beginPath();
    for (const { at, entry } of samples) pen.lineTo(at, y(run.protein[entry * cells + cell]));
    pen.stroke();
  }
  drawHistogram(sheet, run, top, tallest, right + 8, y);

  pen.globalAlpha = 0.6;
  pen.lineWidth = 1;
  pen.beginPath();
  pen.moveTo(LEFT - 0.5, TOP);
  pen.lineTo(LEFT - 0.5, floor + 0.5);
  pen.lineTo(right, floor + 0.5);
  pen.stroke();
  for (const n of ticks(0, top, 1)) label(sheet, `${n}`, LEFT - 5, y(n), "right");
  for (const t of ticks(begin, begin + span, 0)) {
    label(sheet, `${Number(t.toPrecision(6))}`, x(t), floor + 10);
  }
  const traced = cells > 1 ? `, in ${TRACED_CELLS} cells` : "";
  label(sheet, `free proteins${traced}`, 4, 8, "left");
  label(sheet, "time, in protein lifetimes", (LEFT + right) / 2, floor + 26);
  label(sheet, cells > 1 ? "bars: cells now" : "bars: time spent", width - 2, 8, "right");
  label(sheet, "line: exact", width - 2, floor + 26, "right");
}

/**
 * @param {Sheet} sheet
 * @param {Run} run
 * @param {number} top
 * @param {number} tallest
 * @param {number} left
 * @param {(n: number) => number} y
 */
function drawHistogram({ pen, width, ink }, run, top, tallest, left, y) {
  const { exact, cells } = run.gene;
  const bin = Math.ceil((top + 1) / (cells > 1 && top >= 60 ? 25 : 60));
  // Zero has a bar of its own, as a wider one would flatten a spike there.
  const barOf = (/** @type {number} */ n) => Math.ceil(n / bin);
  const heights = new Float64Array(barOf(top) + 1);
  if (cells > 1) for (const n of run.dish()) heights[barOf(n)] += 1 / cells;
  // Dividing by at least a few lifetimes lets the first bars grow from nothing.
  for (let n = 0; cells === 1 && n <= top; n++) {
    heights[barOf(n)] += run.spent[n] / Math.max(run.now, Math.min(8, run.end));
  }
  const room = width - left - 2;
  const scale = room / (1.25 * tallest);
  pen.globalAlpha = 0.5;
  heights.forEach((share, i) => {
    const counts = i ? bin : 1;
    const [high, low] = [y(i * bin + 0.5), y(i * bin - counts + 0.5)];
    const thickness = Math.max(low - high - 0.4, i ? 0 : 3);
    pen.fillRect(left, high, Math.min((share / counts) * scale, room), thickness);
  });
  pen.globalAlpha = 1;
  pen.strokeStyle = ink;
  pen.lineWidth = 1.5;
  pen.beginPath();
  exact.forEach((chance, n) => {
    for (const side of top > 60 && n ? [0] : [-0.5, 0.5])
      pen.lineTo(left + chance * scale, y(n + side));
  });
  pen.stroke();
}
