// Draws `film`, which playback.rs describes, at the frame that the slider is on.

const byId = (id) => document.getElementById(id);
const { frames, map } = film;
const last = frames.length - 1;
const SIDES = [
  { name: "forward", expanded: "#9ed2f2", frontier: "#0072b2" },
  { name: "backward", expanded: "#f7d48d", frontier: "#d55e00" },
];
const [BOTH, REJECTED, PATH, GRID] = ["#009e73", "#c8285a", "#141414", "#e5e8ec"];
const AREA = { left: 62, right: 496, top: 20, bottom: 208 };

const shown = (number) => number.toLocaleString("en", { maximumFractionDigits: 3 });
const inUnits = (cost) => (cost === null ? null : cost / film.scale);
const madeBy = (frame) => Math.min(frame * film.stride, film.expanded);
const incumbentAt = (frame) => inUnits(frames[frame].incumbent);
// A bound that stays at 0, as that of weighted A* does, says nothing.
const hasBound = frames[last].bound > 0 || frames[last].incumbent === 0;
// A search's bound may pass the best path as it ends, but the optimum is no more than that path.
const boundAt = (frame) => {
  const { bound, incumbent } = frames[frame];
  return bound === null || !hasBound ? null : inUnits(Math.min(bound, incumbent ?? bound));
};

// By side and bin, the expansions up to a frame.
function binsAt(frame) {
  const sums = [[], []];
  for (const { bins } of frames.slice(0, frame + 1)) {
    sums.forEach((sum, side) => {
      for (const [bin, count] of Object.entries(bins[side])) sum[bin] = (sum[bin] ?? 0) + count;
    });
  }
  return sums;
}

const total = (bins) => bins.reduce((sum, count) => sum + count, 0);
const finalBins = binsAt(last);
const usedSides = [0, 1].filter((side) => total(finalBins[side]) > 0);

function setKey(id, entries) {
  const entry = ([colour, name]) => `<span><i style="background:${colour}"></i>${name}</span> `;
  byId(id).innerHTML = entries.map(entry).join("");
}

// The markup of a grid over these ranges, and the functions that place values on it.
function axes(across, up, titles) {
  const scale = ([low, high], from, to) => (value) => from + ((value - low) / (high - low)) * (to - from);
  const [x, y] = [scale(across, AREA.left, AREA.right), scale(up, AREA.bottom, AREA.top)];
  const ticks = ([low, high]) => {
    const power = 10 ** Math.floor(Math.log10((high - low) / 5));
    const step = Math.max(power * [1, 2, 5, 10].find((factor) => (high - low) / (factor * power) <= 5), high - low >= 1 ? 1 : 0);
    const steps = [0, 1, 2, 3, 4, 5].map((index) => (Math.ceil(low / step) + index) * step);
    return steps.filter((tick) => tick <= high);
  };
  const brief = (tick) => tick.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 5 });
  const text = (left, top, anchor, words) => `<text x="${left}" y="${top}" text-anchor="${anchor}">${words}</text>`;
  const markup = [
    ...ticks(across).map((tick) =>
      `<path d="M${x(tick)} ${AREA.top}V${AREA.bottom}" stroke="${GRID}"/>` + text(x(tick), AREA.bottom + 17, "middle", brief(tick))),
    ...ticks(up).map((tick) =>
      `<path d="M${AREA.left} ${y(tick)}H${AREA.right}" stroke="${GRID}"/>` + text(AREA.left - 6, y(tick) + 4, "end", brief(tick))),
    text((AREA.left + AREA.right) / 2, AREA.bottom + 36, "middle", titles[0]),
    text(0, 11, "start", titles[1]),
  ];
  return { x, y, markup: markup.join("") };
}

function drawBounds(now) {
  const lines = [["bound", boundAt, BOTH], ["incumbent", incumbentAt, PATH]];
  const values = lines.flatMap(([, at]) => frames.map((_, frame) => at(frame))).filter((value) => value !== null);
  const [low, high] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 1];
  const margin = (high - low) / 12 || 1;
  const { x, y, markup } = axes([0, film.expanded || 1], [Math.max(low - margin, 0), high + margin], ["Expansions", "Cost"]);
  const stairs = (at, end) => {
    const known = [...Array(end + 1).keys()].filter((frame) => at(frame) !== null);
    const step = (frame, index) => `${index > 0 ? "H" : "M"}${x(madeBy(frame))}${index > 0 ? "V" : " "}${y(at(frame))}`;
    return known.map(step).join("");
  };
  const line = ([name, at, colour]) =>
    `<g fill="none" stroke="${colour}" stroke-width="2"><path d="${stairs(at, last)}" opacity="0.18"/><path id="${name}" d="${stairs(at, now)}"/></g>` +
    (at(now) === null ? "" : `<circle cx="${x(madeBy(now))}" cy="${y(at(now))}" r="4" fill="${colour}"/>`);
  byId("bounds").innerHTML = markup + lines.map(line).join("");
}

// The backward search starts from the right, where the path ends, so that the sides close in.
function drawDepths(bins) {
  const width = inUnits(film.bin_width);
  const reaches = finalBins.map((side) => Math.max(side.length - 1, 0) * width);
  const goal = incumbentAt(last) ?? reaches[0] + reaches[1] + width;
  const across = [Math.min(0, goal - reaches[1]) - width, Math.max(goal, reaches[0]) + width];
  const title = "Cost: forward from the left, backward from the right";
  const { x, y, markup } = axes(across, [0, Math.max(1, ...finalBins.flat())], [title, "Expansions"]);
  const bar = (side) => (count, bin) => {
    const middle = bin * width + (width - inUnits(1)) / 2;
    const left = (side === 0 ? middle : goal - middle) - 0.45 * width;
    return `<rect x="${x(left)}" y="${y(count)}" width="${0.9 * (x(width) - x(0))}" height="${y(0) - y(count)}" fill="${SIDES[side].frontier}" opacity="0.65"/>`;
  };
  byId("depths").innerHTML = markup + bins.flatMap((counts, side) => counts.map(bar(side))).join("");
}

// The colour of a place at a frame, if it has been visited by then.
function inkOf(visits, now) {
  const has = (what) => visits[what] >= 0 && visits[what] <= now;
  if (has(2) && has(3)) return BOTH;
  if (has(2) || has(3)) return SIDES[has(2) ? 0 : 1].expanded;
  if (has(4)) return REJECTED;
  return SIDES[usedSides.find(has)]?.frontier;
}

function drawMap(now) {
  const pen = byId("map").getContext("2d");
  const blot = ([x, y], radius, isRound, colour) => {
    pen.fillStyle = colour;
    if (!isRound) return pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
  };
  pen.clearRect(0, 0, ...map.size);
  const inked = map.places.map((place) => [place, inkOf(place[2], now)]);
  const isFrontier = (ink) => SIDES.some((side) => side.frontier === ink);
  // Frontiers are thin, so they are drawn last, and never too small to be seen.
  for (const [isOnTop, least] of [[false, 0.8], [true, 1.5]]) {
    const radius = Math.max(map.radius, least);
    for (const [place, ink] of inked) {
      if (ink && isFrontier(ink) === isOnTop) blot(place, radius, map.is_round && radius > 2, ink);
    }
  }
  if (now === last) {
    pen.beginPath();
    for (const [x, y] of map.path) pen.lineTo(x, y);
    Object.assign(pen, { strokeStyle: PATH, lineWidth: 2.4, lineJoin: "round" }).stroke();
  }
  map.ends.forEach((end, index) => {
    blot(end, 7.5, index === 0, "#fff");
    blot(end, 5.5, index === 0, PATH);
  });
}

function draw() {
  const now = byId("slider").valueAsNumber;
  const [bins, bound, incumbent] = [binsAt(now), boundAt(now), incumbentAt(now)];
  const sides = usedSides.map((side) => `${shown(total(bins[side]))} ${SIDES[side].name}`).join(", ");
  byId("status").textContent = [
    `${shown(madeBy(now))} of ${shown(film.expanded)} expansions${sides && ` (${sides})`}`,
    bound === null ? "no lower bound" : `lower bound ${shown(bound)}`,
    incumbent === null ? (now === last ? "no path found" : "no path yet") : `best path ${shown(incumbent)}`,
  ].join(" · ");
  drawBounds(now);
  drawDepths(bins);
  if (map) drawMap(now);
}

let timer = null;

function setPlaying(isPlaying) {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = isPlaying ? "Pause" : "Play";
  if (!isPlaying) return;
  // The whole search takes about eight seconds.
  const framesPerTick = Math.ceil(last / 200);
  const moveTo = (frame) => {
    byId("slider").value = frame;
    draw();
    if (frame >= last) setPlaying(false);
  };
  timer = setInterval(() => moveTo(byId("slider").valueAsNumber + framesPerTick), Math.min(500, (8000 * framesPerTick) / last));
  if (byId("slider").valueAsNumber === last) moveTo(0);
}

if (map) {
  [byId("map").width, byId("map").height] = map.size;
  byId("map").style.backgroundImage = `url(data:image/png;base64,${map.png})`;
  const others = [[BOTH, "expanded both ways"], [REJECTED, "rejected"]];
  setKey("map-key", [
    ...usedSides.map((side) => SIDES[side]).flatMap((side) => [[side.expanded, `expanded ${side.name}`], [side.frontier, `${side.name} frontier`]]),
    ...others.filter(([ink]) => map.places.some((place) => inkOf(place[2], last) === ink)),
  ]);
} else {
  byId("plane").remove();
}
setKey("bounds-key", [[BOTH, "lower bound on the optimal cost"], [PATH, "cost of the best path (the incumbent)"]]);
setKey("depths-key", usedSides.map((side) => [SIDES[side].frontier, `expanded ${SIDES[side].name}`]));
Object.assign(byId("slider"), { max: last, value: last });
byId("slider").addEventListener("input", () => {
  setPlaying(false);
  draw();
});
byId("play").addEventListener("click", () => setPlaying(timer === null));
draw();
