// Draws the model with Plotly. Users' words are only ever set as textContent: Plotly would read them as markup.
const MOST_LISTED = 500;
const MOST_OUTLINED = 20000; // shells whose edges are drawn in a close-up
const CLICK_REACH = 14; // pixels
const AXES = [0, 1, 2];
const byId = (id) => document.getElementById(id);
const view = byId("view");
let model, box, chosen, reach;

const bytes = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
const minus = (a, b) => AXES.map((k) => a[k] - b[k]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const inBox = (at) => AXES.every((k) => at[k] >= box.low[k] && at[k] <= box.high[k]);

// The camera glides on after a drag, so the one that Plotly wrote into the layout at its end is behind.
const liveCamera = () => view._fullLayout.scene._scene?.getCamera?.() ?? view.layout.scene.camera;

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children); // a string becomes text
  return made;
}

async function unpack() {
  const packed = new Blob([bytes(byId("data").textContent)]).stream();
  const data = await new Response(packed.pipeThrough(new DecompressionStream("deflate"))).json();
  for (const name of ["shells", "welds", "beams"]) data[name] = new Int32Array(bytes(data[name]).buffer);
  return { ...data, points: new Float32Array(bytes(data.points).buffer), refined: bytes(data.refined) };
}

function wholeBox() {
  const low = [0, 0, 0], high = [0, 0, 0];
  model.points.forEach((value, k) => (high[k % 3] = Math.max(high[k % 3], value)));
  model.spots.forEach((spot) => AXES.forEach((k) => (high[k] = Math.max(high[k], spot.at[k]))));
  const margin = 0.02 * Math.max(...high) || 1;
  return { low: low.map((each) => each - margin), high: high.map((each) => each + margin) };
}

// The cells, of `size` nodes each, whose extent meets the box.
function cellsInBox(nodes, size, wanted = () => true) {
  const cells = [];
  for (let k = 0; k < nodes.length / size; k++) {
    const cell = nodes.subarray(size * k, size * (k + 1));
    const meets = (axis) =>
      cell.some((node) => model.points[3 * node + axis] >= box.low[axis]) &&
      cell.some((node) => model.points[3 * node + axis] <= box.high[axis]);
    if (wanted(k) && AXES.every(meets)) cells.push(cell);
  }
  return cells;
}

function plating(name, shells, color) {
  const trace = { type: "mesh3d", name, color, x: [], y: [], z: [], i: [], j: [], k: [], flatshading: true };
  const rows = new Map();
  const row = (node) => {
    if (!rows.has(node)) {
      rows.set(node, rows.size);
      AXES.forEach((axis) => trace["xyz"[axis]].push(model.points[3 * node + axis]));
    }
    return rows.get(node);
  };
  for (const [a, b, c, d] of shells) {
    for (const corners of [[a, b, c], [a, c, d]]) {
      if (new Set(corners).size === 3) corners.forEach((node, k) => trace["ijk"[k]].push(row(node)));
    }
  }
  const lighting = { ambient: 0.62, diffuse: 0.42, specular: 0, fresnel: 0, facenormalsepsilon: 0 };
  return { ...trace, lighting, opacity: byId("through").checked ? 0.3 : 1 };
}

function lines(name, paths, color, width) {
  const along = (axis) => paths.flatMap((path) => [...Array.from(path, (n) => model.points[3 * n + axis]), null]);
  return { type: "scatter3d", name, mode: "lines", x: along(0), y: along(1), z: along(2), line: { color, width } };
}

function markers(name, spots, marker) {
  const [x, y, z] = AXES.map((axis) => spots.map((spot) => spot.at[axis]));
  const color = spots.map((spot) => spot.colour);
  return { type: "scatter3d", name, mode: "markers", x, y, z, marker: { color, opacity: 1, ...marker } };
}

function traces() {
  const { colours } = model;
  const coarse = cellsInBox(model.shells, 4, (k) => !model.refined[k]);
  const refined = cellsInBox(model.shells, 4, (k) => model.refined[k]);
  const outlined = chosen && coarse.length + refined.length <= MOST_OUTLINED ? [...coarse, ...refined] : [];
  const spots = model.spots.filter((spot) => inBox(spot.at));
  const all = [
    plating("plating", coarse, colours.steel),
    plating("sub-models", refined, colours.refined),
    lines("elements", outlined.map((cell) => [...cell, cell[0]]), "#aab3bd", 1),
    lines("beams", cellsInBox(model.beams, 2), colours.beam, 2),
    lines("welds", cellsInBox(model.welds, 2), colours.weld, 2),
    markers("others", spots.filter((spot) => !spot.fails), { size: 4 }),
    markers("failing", spots.filter((spot) => spot.fails), { size: 7, symbol: "diamond" }),
    markers("chosen", chosen ? [chosen] : [], { size: 14, symbol: "circle-open", color: "#000" }),
  ];
  return all.filter((trace) => trace.x.length).map((trace) => ({ ...trace, hoverinfo: "skip" }));
}

// A close-up is the model cut to a box around the hot spot, so that nothing stands in front of it.
async function draw(newCamera) {
  delete document.body.dataset.drawn;
  box = chosen ? { low: chosen.at.map((x) => x - reach), high: chosen.at.map((x) => x + reach) } : wholeBox();
  const sides = minus(box.high, box.low);
  const [x, y, z] = sides.map((side) => (1.5 * side) / Math.hypot(...sides));
  const scene = { aspectmode: "manual", aspectratio: { x, y, z }, dragmode: "turntable", hovermode: false };
  AXES.forEach((k) => (scene[`${"xyz"[k]}axis`] = { visible: false, range: [box.low[k], box.high[k]] }));
  const start = { eye: { x: -1.5, y: -1.1, z: 0.9 }, center: { x: 0, y: 0, z: 0 }, up: { x: 0, y: 0, z: 1 } };
  scene.camera = newCamera ? start : liveCamera();
  const layout = { scene, showlegend: false, margin: { l: 0, r: 0, t: 0, b: 0 } };
  await Plotly.react(view, traces(), layout, { displayModeBar: false, responsive: true });
  byId("closer").disabled = byId("wider").disabled = !chosen;
  document.body.dataset.drawn = chosen ? chosen.id : "";
}

// Plotly picks only what is in front, and markers show through the plating. So they are projected here.
function spotAt(event) {
  // The matrices of the frame on the screen. Eye and centre would not do: they give no azimuth in a plan view.
  const drawn = view._fullLayout.scene._scene.glplot.cameraParams;
  const { x, y, z } = view.layout.scene.aspectratio;
  const frame = view.getBoundingClientRect();
  const focal = (frame.height / 2) * drawn.projection[5];
  let nearest, least = CLICK_REACH;
  for (const spot of model.spots.filter((each) => inBox(each.at))) {
    const share = AXES.map((k) => (spot.at[k] - box.low[k]) / (box.high[k] - box.low[k]) - 0.5);
    const at = [share[0] * x, share[1] * y, share[2] * z];
    const [right, up, back] = AXES.map((k) => dot(AXES.map((j) => drawn.view[4 * j + k]), at) + drawn.view[12 + k]);
    const scale = -focal / back;
    const distance = Math.hypot(
      frame.left + frame.width / 2 + scale * right - event.clientX,
      frame.top + frame.height / 2 - scale * up - event.clientY,
    );
    // The worst come first, and keep the click unless another is clearly nearer.
    if (scale > 0 && distance < least) [nearest, least] = [spot, distance - 4];
  }
  return nearest;
}

function choose(spot) {
  [chosen, reach] = [spot, spot?.reach];
  const card = byId("card");
  card.hidden = !spot;
  if (spot) {
    const facts = spot.facts.flatMap(([label, text]) => [element("dt", label), element("dd", text)]);
    const warnings = spot.warnings.map((text) => element("li", text));
    card.replaceChildren(element("h2", spot.id), element("p", spot.name), element("dl", ...facts));
    if (spot.sheet) {
      const link = element("a", `Calculation sheet ${spot.sheet}`);
      link.href = `report.html#sheet-${spot.sheet}`;
      card.append(link);
    }
    card.append(element("ul", ...warnings));
  }
  list();
  // Without plating there is nothing to see close up, so the whole stays in view.
  if (spot && !model.shells.length) reach = Math.max(...wholeBox().high) / 2;
  return draw(!spot);
}

function list() {
  const folded = (text) => text.normalize("NFKC").toLowerCase();
  const sought = folded(byId("search").value).trim();
  const found = model.spots.filter((spot) =>
    [spot.id, spot.name, ...spot.facts.map(([, text]) => text)].some((text) => folded(text).includes(sought)),
  );
  const items = found.slice(0, MOST_LISTED).map((spot) => {
    const mark = element("i");
    mark.style.background = spot.colour;
    const button = element("button", mark, element("span", spot.id, element("small", spot.name)), element("b", spot.life));
    if (spot === chosen) button.setAttribute("aria-current", "true");
    button.addEventListener("click", () => choose(spot));
    return element("li", button);
  });
  byId("list").replaceChildren(...items);
  byId("count").textContent = `${items.length} of ${model.spots.length} listed, worst first, with life in years`;
}

function listen() {
  let pressed;
  view.addEventListener("pointerdown", (event) => (pressed = event), true);
  view.addEventListener("pointerup", (event) => {
    const still = pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) < 4;
    const spot = still && event.button === 0 && spotAt(event);
    if (spot) setTimeout(choose, 0, spot); // after Plotly has ended its own drag
  }, true);
  byId("search").addEventListener("input", list);
  byId("whole").addEventListener("click", () => choose(undefined));
  byId("through").addEventListener("change", () => draw(false));
  for (const [id, factor] of [["closer", 0.5], ["wider", 2]]) {
    byId(id).addEventListener("click", () => {
      reach *= factor;
      draw(false);
    });
  }
}

unpack().then((data) => {
  model = data;
  listen();
  return choose(undefined);
});
