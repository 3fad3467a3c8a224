// The page of a plan or an evaluation.

const mostCostBars = 14;

function drawCosts(parent) {
  const size = (cost) => Math.abs(cost.investment) + Math.abs(cost.operating);
  const all = sum(data.costs.map(size));
  const costs = data.costs.filter((cost) => size(cost) > 1e-6 * all).sort((a, b) => size(b) - size(a));
  if (costs.length > mostCostBars) {
    const rest = costs.splice(mostCostBars - 1);
    costs.push({ name: `${rest.length} others`, investment: sum(rest.map((c) => c.investment)), operating: sum(rest.map((c) => c.operating)) });
  }
  chart(parent, "A year's cost by asset", {
    type: "bar",
    data: {
      labels: costs.map((cost) => cost.name),
      datasets: [bars("investment", costs.map((c) => c.investment), blue), bars("operation", costs.map((c) => c.operating), orange)],
    },
    options: { indexAxis: "y", scales: { x: axis(moneyUnit("a year"), { stacked: true }), y: { stacked: true, grid: { display: false } } } },
  }, 110 + 24 * costs.length);
}

/** A chart for each store, as a battery and a seasonal store share no scale. */
function drawLevels() {
  const { stores, others } = data.levels;
  if (stores.length === 0 || stores[0].training.length < 2) return;
  const parent = section("How full the stores are", note("Each day's bar runs from its least level to its most. The training days and the test days are each run as a ring of their own."));
  const names = new Map(data.dispatch.days.map((day) => [day.day, shortName(day)]));
  for (const store of stores) {
    const numbers = [...store.training, ...store.test].map(([day]) => day).sort((a, b) => a - b).filter((day, i, all) => day !== all[i - 1]);
    const band = (set, label, colour) => {
      const ranges = new Map(store[set].map(([day, least, most]) => [day, [least * store.grain, most * store.grain]]));
      return bars(label, numbers.map((day) => ranges.get(day) ?? null), colour, { grouped: false, categoryPercentage: 1, barPercentage: 1, minBarLength: 2 });
    };
    const datasets = [band("training", "training days", "#7a5ca8"), ...(store.test.length > 0 ? [band("test", "test days", orange)] : [])];
    const title = store.carries ? store.name : `${store.name}, which ends each day as it began`;
    chart(parent, `Level of ${store.name}`, {
      type: "bar",
      data: { labels: numbers.map((day) => names.get(day)), datasets },
      options: {
        plugins: { title: { display: true, text: title, align: "start" }, legend: { display: store === stores.at(-1) && datasets.length > 1 } },
        scales: { x: sparseTicks, y: axis(`${data.unit}h`, { min: 0, afterFit: (scale) => { scale.width = 80; } }) },
      },
    }, 220);
  }
  if (others > 0) parent.append(note(`The ${others} smaller ones are in dispatch.csv.`));
}

function drawTimeOrder(parent) {
  const { days } = data.inOrder;
  const stores = days.some((day) => day.most > 0);
  const sheds = days.some((day) => day.shed > 0);
  if (!stores && !sheds) return;
  const datasets = [];
  if (sheds) datasets.push(bars("unserved that day", days.map((day) => day.shed || null), red, { yAxisID: "shed", grouped: false, barThickness: days.length > 200 ? 3 : undefined }));
  if (stores) datasets.push(bars("stored, from least to most", days.map((day) => [day.least, day.most]), "#b7a3d6", { grouped: false, categoryPercentage: 1, barPercentage: 1, minBarLength: 2 }));
  chart(parent, "Storage and shortage in time order", {
    type: "bar",
    data: { labels: judgedDays().map(shortName), datasets },
    options: {
      scales: {
        x: sparseTicks,
        y: axis(`stored, ${data.unit}h`, { display: stores, min: 0 }),
        shed: axis(`unserved, ${data.unit}h`, { display: sheds, position: "right", min: 0, grid: { display: false } }),
      },
    },
  }, 260);
}

function drawSurvival(parent) {
  const { survival } = data.inOrder;
  const end = survival.findIndex((share) => share === 0);
  const shown = survival.slice(0, end < 0 ? undefined : Math.max(end + 1, 6));
  chart(parent, "Outages survived, by their length", {
    type: "scatter",
    data: { datasets: [curve("survived", shown.map((share, i) => ({ x: i + 1, y: 100 * share })), blue, { clip: false })] },
    options: { plugins: { legend: { display: false } }, scales: { x: axis("length of the outage, hours", { min: 1, max: shown.length }), y: axis("starts survived, %", { min: 0, max: 100 }) } },
  }, 220);
}

function drawConvergence(parent) {
  const trace = (key) => data.convergence.filter((now) => now[key] !== null).map((now) => ({ x: now.seconds, y: now[key] }));
  // The first bounds can be far off, and would flatten the rest.
  const costs = trace("best").map((point) => point.y);
  const last = data.convergence.at(-1);
  const floor = (last.lower ?? smallest(costs)) - Math.max(largest(costs) - smallest(costs), 0.01 * Math.abs(smallest(costs)));
  const min = trace("lower").some((point) => point.y < floor) ? Number(floor.toPrecision(3)) : undefined;
  const stepped = { stepped: true, pointRadius: 2 };
  chart(parent, "Convergence of the search", {
    type: "scatter",
    data: { datasets: [curve("best plan", trace("best"), orange, stepped), curve("no plan costs less", trace("lower"), blue, stepped)] },
    options: { scales: { x: axis("seconds"), y: axis(moneyUnit("minimised"), { min }) } },
  }, 260);
}

/** The band is two standard deviations each way. Evaluations far above the rest are off the scale. */
function drawEvaluations(parent) {
  const trace = (value) => data.evaluations.map((step, n) => ({ x: n + 1, y: value(step) }));
  const band = (sign, more) => curve("", trace((step) => step.believed + 2 * sign * step.deviation), "#12607a26", { borderWidth: 0, ...more });
  const costs = data.evaluations.map((step) => step.observed).sort((a, b) => a - b);
  const ceiling = 2 * costs[Math.floor(0.8 * costs.length)] - costs[0];
  chart(parent, "Convergence of the search", {
    type: "scatter",
    data: {
      datasets: [curve("believed cost of the answer so far", trace((step) => step.believed), blue),
        { label: "each evaluation", data: trace((step) => step.observed), backgroundColor: orange }, band(-1), band(1, { fill: "-1" })],
    },
    options: {
      plugins: { legend: { labels: { filter: (item) => item.text !== "" } } },
      scales: { x: axis("evaluation"), y: axis(moneyUnit("a year"), { max: ceiling < costs.at(-1) && ceiling > costs[0] ? Number(ceiling.toPrecision(3)) : undefined }) },
    },
  });
}

function buildSection() {
  if (data.build.length === 0 && data.network.lines.length === 0) return;
  const where = (size) => (size.bus < 0 ? "" : data.network.buses[size.bus].name);
  const rows = data.build.map((size) => [size.name, where(size), size.amount, size.unit, size.existing || null, size.capital, size.yearly]);
  const part = section("What to build, and where");
  if (data.network.lines.length > 0) drawNetwork(part);
  if (rows.length > 0) part.append(table(["Asset", "Bus", "New", "", "On top of", "Capital cost", "Cost a year"], rows));
}

function resultPage() {
  header(`Method: ${data.method}`);
  main.append(element("div", { className: "answer" }, ...data.answer.map(paragraph)));
  const tile = ([name, value, remark]) =>
    element("div", { className: "tile" }, element("span", { className: "note" }, name), element("b", {}, value), element("span", { className: "note" }, remark));
  const sample = `On ${data.judgedOn}.`;
  main.append(element("div", { className: "tiles" }, ...data.money.map(tile)), note(sample));

  buildSection();
  drawCosts(section("What a year costs", note("On the days that were planned on (in sample).")));
  const showDay = drawDispatch(section("How a day is run"));
  drawHeatMap(section("Every day, hour by hour", note(`${sample} Click a day to see it above.`)), showDay);
  drawLevels();
  drawSpread(section("How much the days' costs vary"));
  if (data.ac.length > 0) {
    const part = section("The AC power flow", note(sample), ...[...data.ac, ...data.tightening].map(paragraph));
    if ("lowest" in data.network.buses[0]) drawVoltages(part);
  }
  if (data.inOrder) {
    drawTimeOrder(section("In time order", note(`${sample} Storage carries over from day to day, and the look ahead is limited.`), ...data.timeOrder.map(paragraph)));
  }
  if (data.outage.length > 0) {
    const part = section("If the grid fails", note(`${sample} Fuel is unlimited, and the network sets no limit.`), ...data.outage.map(paragraph));
    if (data.inOrder.survival[0] > 0) drawSurvival(part);
  }
  const search = () => section("How the search closed in", note("In sample."));
  if (data.evaluations) drawEvaluations(search());
  else if (data.convergence.some((now) => now.best !== null)) drawConvergence(search());
  section("Assumptions", table(null, data.assumptions));
  footer(data.warnings);
}
