// The network, drawn with what is built where. Case files have no coordinates, so it is laid out here.

const mostBusesUntangled = 300;

function neighboursOf(network) {
  const neighbours = network.buses.map(() => []);
  for (const { from, to } of network.lines) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  return neighbours;
}

/** Breadth first: the buses in the order reached, with each one's parent and distance. */
function spread(neighbours, root) {
  const order = [root];
  const parent = [];
  const hops = [];
  hops[root] = 0;
  for (const bus of order) {
    for (const next of neighbours[bus]) {
      if (hops[next] !== undefined) continue;
      [parent[next], hops[next]] = [bus, hops[bus] + 1];
      order.push(next);
    }
  }
  return { order, parent, hops };
}

/** A feeder as its engineers draw it: the longest path straight, and each lateral on a row below. */
function treeLayout({ order, parent, hops }) {
  const reach = [...hops];
  const children = hops.map(() => []);
  for (const bus of order.slice(1).reverse()) {
    reach[parent[bus]] = Math.max(reach[parent[bus]], reach[bus]);
    children[parent[bus]].push(bus);
  }
  const places = [];
  let rows = 0;
  for (const waiting = [[order[0], false]]; waiting.length > 0; ) {
    const [bus, branches] = waiting.pop();
    places[bus] = { x: hops[bus], y: branches ? ++rows : places[parent[bus]]?.y ?? 0 };
    children[bus].sort((a, b) => reach[a] - reach[b]);
    children[bus].forEach((child, i, all) => waiting.push([child, i < all.length - 1]));
  }
  return places;
}

/** Stress majorisation (Gansner, Koren and North, 2004): distances on the page approach hops. */
function untangle(places, neighbours) {
  const hops = neighbours.map((_, bus) => spread(neighbours, bus).hops);
  for (let round = 0; round < 200; round++) {
    places.forEach((place, i) => {
      let [x, y, total] = [0, 0, 0];
      places.forEach((other, j) => {
        if (i === j) return;
        const weight = hops[i][j] ** -2;
        const stretch = hops[i][j] / (Math.hypot(place.x - other.x, place.y - other.y) || 1);
        x += weight * (other.x + stretch * (place.x - other.x));
        y += weight * (other.y + stretch * (place.y - other.y));
        total += weight;
      });
      Object.assign(place, { x: x / total, y: y / total });
    });
  }
}

/** Each built asset's label, by bus: "battery 2 MW, 8 MWh". */
function labelsByBus() {
  const labels = new Map();
  for (const size of data.build.filter((one) => one.kind !== "line")) {
    const own = labels.get(size.bus) ?? new Map();
    const amount = `${figure(Number(size.amount.toPrecision(3)))} ${size.unit}`;
    const before = own.get(size.name)?.text;
    own.set(size.name, { colour: shadesOf(size)[0], text: before ? `${before}, ${amount}` : `${size.name.replace(/@[^@]*$/, "")} ${amount}` });
    labels.set(size.bus, own);
  }
  return labels;
}

/** Puts each label at the nearest free place above or below its bus, with a leader line. */
function drawLabels(context, area, points, labels) {
  const taken = points.map(({ x, y }) => ({ left: x - 9, top: y - 6, width: 18, height: 24 }));
  const clashes = (a) => taken.some((b) =>
    a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height);
  const boxes = [];
  context.font = "600 11px system-ui, sans-serif";
  for (const [bus, own] of labels) {
    for (const { colour, text } of own.values()) {
      const { x, y } = points[bus];
      const width = context.measureText(text).width + 10;
      const candidates = [-26, -46, 20, -66, 40, 60, -86, 80].flatMap((rise) => [width / 2, width - 8, 8].map((shift) =>
        ({ left: Math.max(0, Math.min(x - shift, area.width - width)), top: y + rise, width, height: 18 })));
      const box = candidates.find((one) => one.top >= 0 && one.top < area.height - 18 && !clashes(one)) ?? candidates[0];
      taken.push(box);
      boxes.push({ ...box, colour, text });
      strokePath(context, [{ x, y }, { x, y: box.top + 9 }], colour, 1);
    }
  }
  Object.assign(context, { textAlign: "left", textBaseline: "middle" });
  for (const box of boxes) {
    context.fillStyle = box.colour;
    context.fillRect(box.left, box.top, box.width, box.height);
    context.fillStyle = "#fff";
    context.fillText(box.text, box.left + 5, box.top + 10);
  }
}

function strokePath(context, points, colour, width) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.beginPath();
  for (const { x, y } of points) context.lineTo(x, y);
  context.stroke();
}

function drawNetwork(parent) {
  const { network } = data;
  const neighbours = neighboursOf(network);
  const tree = spread(neighbours, network.slack);
  const places = treeLayout(tree);
  const meshed = network.lines.length >= network.buses.length && network.buses.length <= mostBusesUntangled;
  if (meshed) untangle(places, neighbours);
  const labels = labelsByBus();
  const reinforced = new Set(data.build.filter((size) => size.kind === "line").map((size) => size.name));
  const small = network.buses.length <= 130;
  const painter = {
    beforeDatasetsDraw(drawn) {
      const points = drawn.getDatasetMeta(0).data;
      for (const line of network.lines) {
        const [a, b] = [points[line.from], points[line.to]].sort((p, q) => p.x - q.x);
        const path = meshed ? [a, b] : [a, { x: (a.x + b.x) / 2, y: a.y }, { x: (a.x + b.x) / 2, y: b.y }, b];
        if (reinforced.has(line.name)) strokePath(drawn.ctx, path, blue, 7);
        strokePath(drawn.ctx, path, line.overloaded ? red : grey, line.overloaded ? 3 : 1.5);
      }
    },
    afterDatasetsDraw(drawn) {
      const points = drawn.getDatasetMeta(0).data;
      Object.assign(drawn.ctx, { font: "10px system-ui, sans-serif", fillStyle: ink, textAlign: "center", textBaseline: "top" });
      network.buses.forEach((bus, i) => {
        if (small || labels.has(i)) drawn.ctx.fillText(bus.name, points[i].x, points[i].y + 7);
      });
      drawLabels(drawn.ctx, drawn, points, labels);
    },
  };
  const rows = largest(places.map((place) => place.y)) + 1;
  chart(parent, "The network, with what is built where", {
    type: "scatter",
    data: {
      datasets: [{
        data: places,
        backgroundColor: ink,
        clip: false,
        pointStyle: places.map((_, i) => (i === network.slack ? "rect" : "circle")),
        pointRadius: places.map((_, i) => (i === network.slack ? 8 : small ? 3.5 : 1)),
      }],
    },
    options: {
      layout: { padding: { top: 72, bottom: 45, left: 35, right: 35 } },
      scales: { x: { display: false, bounds: "data" }, y: { display: false, bounds: "data", reverse: true } },
      plugins: { legend: { display: false }, tooltip: { callbacks: { label: (item) => `bus ${network.buses[item.dataIndex].name}` } } },
    },
    plugins: [painter],
  }, meshed ? Math.min(260 + 8 * network.buses.length, 640) : Math.min(50 + 85 * rows, 700));
  parent.append(note("A sketch, not a map. The square is the slack bus. Thick blue lines are reinforced; red ones are overloaded in the AC check."));
}

/** Along the buses as the feeder reaches them; the curves break where a new lateral starts. */
function drawVoltages(parent) {
  const { network } = data;
  const tree = spread(neighboursOf(network), network.slack);
  const places = treeLayout(tree);
  const order = [...tree.order].sort((a, b) => places[a].y - places[b].y || places[a].x - places[b].x);
  const of = (key) => order.map((bus) => network.buses[bus][key]);
  const limit = (key) => order.map((bus) => (bus === network.slack ? null : network.buses[bus][key]));
  const segment = { borderColor: ({ p1DataIndex: i }) => (tree.parent[order[i]] === order[i - 1] ? undefined : "transparent") };
  const voltage = (label, key, colour) => curve(label, of(key), colour, { segment, pointRadius: order.length > 200 ? 0.5 : 2 });
  const dashed = { borderDash: [6, 4], borderWidth: 1 };
  chart(parent, "Voltage along the feeder", {
    data: {
      labels: of("name"),
      datasets: [voltage("highest", "highest", orange), voltage("mean", "mean", grey), voltage("lowest", "lowest", blue),
        curve("limits", limit("vMin"), red, dashed), curve("", limit("vMax"), red, dashed)],
    },
    options: {
      interaction: { mode: "index", intersect: false },
      plugins: { legend: { labels: { filter: (item) => item.text !== "" } } },
      scales: { x: axis("bus", { grid: { display: false }, ticks: { maxRotation: 0 } }), y: axis("voltage, per unit", { grace: "5%" }) },
    },
  });
}
