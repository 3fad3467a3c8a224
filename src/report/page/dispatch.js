// The days: one day's dispatch, the heat map of all, and the spread of their costs.

const layerNames = { demand: "demand", shed: "shed", buy: "bought", sell: "sold", charge: "charging", discharge: "discharging",
  level: "stored", cut: "demand response", curtailed: "curtailed", drawn: "flexible demand, as drawn", used: "flexible demand, as used" };
const layerName = (layer) => layerNames[layer.measure] ?? layer.name;
const layerUnit = (layer) => data.unit + (layer.measure === "level" ? "h" : "");
const daysOf = (set) => data.dispatch.days.filter((day) => day.set === set);
const judgedDays = () => (daysOf("test").length > 0 ? daysOf("test") : daysOf("training"));
const shortName = (day) => day.date || String(day.day);

function clockOf(step) {
  const minutes = Math.round(step * data.dispatch.stepHours * 60);
  return `${String(Math.floor(minutes / 60)).padStart(2, "0")}:${String(minutes % 60).padStart(2, "0")}`;
}

function dispatchDatasets(day) {
  const used = {};
  const stacking = ["output", "discharge", "buy", "used", "cut", "shed", "curtailed", "charge", "drawn", "sell"];
  return data.dispatch.layers.map((layer, i) => {
    const sign = ["charge", "drawn", "sell"].includes(layer.measure) ? -1 : 1;
    const values = day.values[i].map((value) => sign * value * data.dispatch.grain);
    const name = layerName(layer);
    if (layer.measure === "demand") return curve(name, values, ink, { stack: "demand", order: -2, pointRadius: values.length > 1 ? 0 : 4 });
    if (layer.measure === "level") return curve(name, values, "#4d3579", { stack: "level", yAxisID: "stored", borderDash: [5, 4], order: -1 });
    const shades = { shed: [red], curtailed: ["#e3ece6"], used: ["#a9d3e6"], drawn: ["#56b0d6"] }[layer.measure] ?? shadesOf(layer);
    const count = layer.measure === "output" ? (used[shades[0]] = (used[shades[0]] ?? -1) + 1) : Number(sign < 0);
    return bars(name, values, shades[count % shades.length], { stack: "flows", order: stacking.indexOf(layer.measure), categoryPercentage: 1, barPercentage: 0.94 });
  });
}

/** Returns a function that shows a day. */
function drawDispatch(parent) {
  const { days, layers } = data.dispatch;
  const picker = element("select", { id: "day" });
  picker.setAttribute("aria-label", "Day");
  for (const set of new Set(days.map((day) => day.set))) {
    const options = days.flatMap((day, i) => (day.set === set ? [element("option", { value: i }, day.label)] : []));
    picker.append(element("optgroup", { label: `${set} days` }, ...options));
  }
  const caption = note("");
  const show = (index) => {
    const day = days[(index + days.length) % days.length];
    picker.value = days.indexOf(day);
    const sample = day.set.includes("test") ? "out of sample" : "in sample";
    const cost = day.set.startsWith("stress") ? "" : ` It costs ${figure(day.cost)} ${data.currency} to run.`;
    caption.textContent = `A ${day.set} day (${sample}).${cost} ${day.shed > 0 ? `${figure(day.shed)} ${data.unit}h is` : "Nothing is"} shed.`;
    drawn.data = { labels: day.values[0].map((_, step) => clockOf(step)), datasets: dispatchDatasets(day) };
    drawn.update();
  };
  const costliest = days.indexOf(judgedDays().reduce((a, b) => (b.cost > a.cost ? b : a)));
  const button = (text, target) => element("button", { onclick: () => show(target()) }, text);
  picker.onchange = () => show(Number(picker.value));
  parent.append(element("div", { className: "controls" }, picker, button("Previous", () => picker.value - 1),
    button("Next", () => Number(picker.value) + 1), button("Costliest", () => costliest)), caption);
  const stores = layers.some((layer) => layer.measure === "level");
  const drawn = chart(parent, "Dispatch on the chosen day", {
    type: "bar",
    options: {
      interaction: { mode: "index", intersect: false },
      scales: {
        x: { stacked: true, ...sparseTicks },
        y: axis(data.unit, { stacked: true }),
        stored: axis(`stored, ${data.unit}h`, { display: stores, position: "right", min: 0, grid: { display: false } }),
      },
    },
  }, 360);
  show(costliest);
  return (day) => show(days.indexOf(day));
}

function heatColour(share) {
  const stops = [[246, 248, 243], [166, 212, 190], [58, 148, 168], [22, 48, 100]];
  const at = Math.min(Math.max(share, 0), 0.9999) * (stops.length - 1);
  const [from, to] = stops.slice(Math.floor(at));
  return `rgb(${from.map((channel, i) => Math.round(channel + (at % 1) * (to[i] - channel)))})`;
}

function drawHeatMap(parent, showDay) {
  const days = judgedDays();
  const { layers, grain } = data.dispatch;
  const steps = days[0].values[0].length;
  const picker = element("select", { id: "measure" }, ...layers.map((layer, i) => element("option", { value: i }, layerName(layer))));
  picker.setAttribute("aria-label", "Measure");
  // It opens on what is bought or burnt most, which shows the hard days.
  const firmEnergy = layers.map((layer, i) => (layer.measure === "buy" || layer.kind === "generator" ? sum(days.map((day) => sum(day.values[i]))) : 0));
  picker.value = firmEnergy.indexOf(largest(firmEnergy));
  const key = element("span", { className: "note" });
  parent.append(element("div", { className: "controls" }, picker, key));
  const painter = {
    afterDatasetsDraw({ ctx, chartArea: area }) {
      const top = Math.max(1, largest(days.map((day) => largest(day.values[picker.value]))));
      const ramp = element("span", {}, "\u2003".repeat(7));
      ramp.style.background = `linear-gradient(to right, ${[0, 1 / 3, 2 / 3, 1].map(heatColour)})`;
      key.replaceChildren("0 ", ramp, ` ${figure(top * grain)} ${layerUnit(layers[picker.value])}`);
      const [width, height] = [area.width / days.length, area.height / steps];
      days.forEach((day, d) => day.values[picker.value].forEach((value, step) => {
        ctx.fillStyle = heatColour(value / top);
        ctx.fillRect(area.left + d * width, area.top + step * height, width + 0.5, height + 0.5);
      }));
    },
  };
  const drawn = chart(parent, "Heat map of the days", {
    type: "bar",
    data: { labels: days.map(shortName), datasets: [] },
    options: {
      events: ["click"],
      onClick: (event) => showDay(days[drawn.scales.x.getValueForPixel(event.x)] ?? days[0]),
      plugins: { legend: { display: false } },
      scales: { x: sparseTicks, y: axis("hour", { reverse: true, min: 0, max: steps * data.dispatch.stepHours, ticks: { count: 5 } }) },
    },
    plugins: [painter],
  }, 260);
  picker.onchange = () => drawn.update();
}

/** Each set's days from the cheapest to the costliest, so that the tail shows whole. */
function drawSpread(parent) {
  const sorted = (set) => daysOf(set).map((day) => day.cost).sort((a, b) => a - b)
    .map((cost, i, all) => ({ x: (100 * (i + 0.5)) / all.length, y: cost }));
  const sets = [["test days (out of sample)", "test", orange], ["training days (in sample)", "training", blue]];
  chart(parent, "Spread of the days' costs", {
    type: "scatter",
    data: { datasets: sets.filter(([, set]) => daysOf(set).length > 0).map(([label, set, colour]) => curve(label, sorted(set), colour, { pointRadius: 1.5 })) },
    options: { scales: { x: axis("share of days that cost less, %", { min: 0, max: 100 }), y: axis(moneyUnit("to run the day")) } },
  });
}
