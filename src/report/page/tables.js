// The pages of several plans: a comparison, a sweep and a frontier.

/** Every size that some plan builds, as a label and a function from a plan to its amount. */
function builtSizes(plans) {
  const sizes = new Map();
  for (const plan of plans) {
    for (const [name, own] of Object.entries(plan ?? {})) {
      for (const dimension of Object.keys(own).filter((key) => own[key] > 0)) {
        const label = `${name}, ${data.unit}${{ energy: "h", charge_power: " charging" }[dimension] ?? ""}`;
        sizes.set(label, { label, dimension, of: (other) => other?.[name]?.[dimension] ?? 0 });
      }
    }
  }
  return [...sizes.values()];
}

function plansSection(labels, plans, across) {
  const sizes = builtSizes(plans);
  if (sizes.length === 0) return;
  const part = section("What each plan builds");
  const powers = sizes.filter((size) => size.dimension === "power");
  chart(part, "New capacity of each plan", {
    type: "bar",
    data: { labels, datasets: powers.map((size, i) => bars(size.label, plans.map(size.of), palette[i % palette.length] + (i < palette.length ? "" : "90"))) },
    options: { scales: { x: axis(across, { stacked: true, grid: { display: false } }), y: axis(`new ${data.unit}`, { stacked: true }) } },
  }, 380);
  if (plans.length <= 8) part.append(table(["", ...labels], sizes.map((size) => [size.label, ...plans.map(size.of)])));
}

/** Bars of an estimate with their confidence intervals as whiskers, after any other `datasets`. */
function drawEstimates(parent, title, unit, key, label, datasets = []) {
  const methods = Object.entries(data.table.methods);
  const estimates = methods.map(([, method]) => method.out_of_sample[key]);
  const whiskers = {
    afterDatasetsDraw(drawn) {
      if (!drawn.isDatasetVisible(datasets.length)) return;
      drawn.getDatasetMeta(datasets.length).data.forEach(({ x }, i) => {
        const [low, high] = [estimates[i].low, estimates[i].high].map((value) => drawn.scales.y.getPixelForValue(value));
        for (const y of [low, high]) strokePath(drawn.ctx, [{ x: x - 6, y }, { x: x + 6, y }], ink, 1.5);
        strokePath(drawn.ctx, [{ x, y: low }, { x, y: high }], ink, 1.5);
      });
    },
  };
  chart(parent, title, {
    type: "bar",
    data: { labels: methods.map(([name]) => name), datasets: [...datasets, bars(label, estimates.map((one) => one.value), orange, { maxBarThickness: 70 })] },
    options: {
      scales: {
        x: { grid: { display: false } },
        y: axis(unit, { suggestedMin: smallest(estimates.map((one) => one.low)), suggestedMax: largest(estimates.map((one) => one.high)) }),
      },
    },
    plugins: [whiskers],
  }, datasets.length > 0 ? 340 : 260);
}

function comparisonPage() {
  const { methods, days, folds, left_out: leftOut, warnings } = data.table;
  const all = Object.entries(methods);
  header(folds > 0 ? `Methods compared on ${days} training days, in ${folds} blocks, each unseen by the plan that it judges` : `Methods compared on ${days} test days`);
  const [name, best] = all.reduce((a, b) => (b[1].out_of_sample.realised.value < a[1].out_of_sample.realised.value ? b : a));
  const close = all.filter(([other, method]) => other !== name && method.out_of_sample.regret.low <= 0).map(([other]) => other);
  main.append(element("div", { className: "answer" },
    paragraph(`On unseen days the ${name} plan costs least: ${figure(best.out_of_sample.realised.value)} ${data.currency} a year, having promised ${figure(best.in_sample.promised)}.`),
    ...(all.length > 1 ? [paragraph(close.length > 0 ? `These days cannot tell it from: ${close.join(", ")}.` : "Every other plan costs more, beyond its 95% confidence interval.")] : [])));

  const span = ({ low, high }) => `${figure(low)} to ${figure(high)}`;
  const costs = section("Promised against realised", note("Whiskers are 95% confidence intervals."));
  drawEstimates(costs, "Promised and realised cost", moneyUnit("a year"), "realised", "realised (out of sample)",
    [bars("promised (in sample)", all.map(([, method]) => method.in_sample.promised), blue, { maxBarThickness: 70 })]);
  costs.append(table(["Method", "Terms", "Status", "Promised", "Realised", "More than the cheapest", "Its interval"], all.map(([key, method]) =>
    [key, method.terms, method.status, method.in_sample.promised, method.out_of_sample.realised.value, method.out_of_sample.regret.value, span(method.out_of_sample.regret)])));
  drawEstimates(section("Energy shed"), "Shed energy", `${data.unit}h a year`, "shed", "shed (out of sample)");
  drawEstimates(section("The bad tail"), "Cost of the worst days", moneyUnit("a day"), "tail", "mean of the costliest 5% of days (out of sample)");
  plansSection(all.map(([key]) => key), all.map(([, method]) => method.plan), "method");
  if (Object.keys(leftOut).length > 0) section("Left out", table(null, Object.entries(leftOut)));
  footer(warnings);
}

const totalCost = (point) => point.investment_cost + point.operating_cost;
const testedCost = (point) => point.investment_cost + point.test_operating_cost;

function frontierPage() {
  const points = data.table.points.filter((point) => point.status !== "infeasible");
  header("Capital cost against operating cost");
  const best = points.reduce((a, b) => (totalCost(b) < totalCost(a) ? b : a));
  main.append(element("div", { className: "answer" },
    paragraph(`Of these ${points.length} plans, the least total cost is ${figure(totalCost(best))} ${data.currency} a year, at a capital cost of ${figure(best.capital_cost)}.`),
    paragraph(`No plan that keeps the limits was found for less capital than ${figure(points[0].capital_cost)}. These figures are in sample.`)));
  const trace = (label, value, colour, more) => curve(label, points.map((point) => ({ x: point.capital_cost, y: value(point) })), colour, { pointRadius: 3, ...more });
  const datasets = [trace("operating (in sample)", (point) => point.operating_cost, blue), trace("total (in sample)", totalCost, grey, { borderDash: [5, 4] })];
  if ("test_operating_cost" in best) datasets.push(trace("operating (out of sample)", (point) => point.test_operating_cost, orange));
  const part = section("The frontier");
  chart(part, "The frontier", { type: "scatter", data: { datasets }, options: { scales: { x: axis(moneyUnit("of capital")), y: axis(moneyUnit("a year")) } } }, 380);
  part.append(table(["Capital cost", "Operating cost", "Total a year", "Status"], points.map((point) => [point.capital_cost, point.operating_cost, totalCost(point), point.status])));
  const compact = (value) => value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });
  plansSection(points.map((point) => compact(point.capital_cost)), points.map((point) => point.plan), moneyUnit("of capital"));
  footer(data.table.warnings);
}

function sweepPage() {
  const { keys, points, warnings } = data.table;
  const across = keys.join(", ");
  const labels = points.map((point) => point.values.join(", "));
  header(`Planned at ${points.length} settings of ${across}`);
  const style = { pointRadius: 4, showLine: keys.length === 1 && labels.every((label) => Number.isFinite(Number(label))) };
  const datasets = [curve("promised (in sample)", points.map(totalCost), blue, style)];
  if (points.some((point) => "test_operating_cost" in point)) datasets.push(curve("on the test days (out of sample)", points.map(testedCost), orange, style));
  const part = section("A year's cost");
  chart(part, "Cost at each setting", { data: { labels, datasets }, options: { scales: { x: axis(across, { offset: true }), y: axis(moneyUnit("a year")) } } }, 340);
  part.append(table([...keys, "Status", "Capital cost", "Promised", "On the test days"],
    points.map((point) => [...point.values, point.status, point.capital_cost, totalCost(point), testedCost(point)])));
  plansSection(labels, points.map((point) => point.plan), across);
  footer(warnings);
}
