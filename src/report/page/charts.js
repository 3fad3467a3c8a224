// What all charts share.

const ink = "#1c2530";
const grey = "#8a96a3";
const blue = "#12607a";
const orange = "#e08a1e";
const red = "#c8372d";
const palette = [blue, orange, "#3f9b6d", "#7a5ca8", red, "#56b0d6", "#9a6b4f", "#c9679c", grey, "#a3a832"];
const shadesByKind = {
  renewable: ["#3f9b6d", "#7cc4a0", "#1f6f4a", "#a9d8c0"],
  solar: ["#c28f0c", "#e8b931", "#f2d47a", "#96700a"],
  generator: ["#9a6b4f", "#c49a7d", "#6b4631", "#dcc0ab"],
  storage: ["#7a5ca8", "#b7a3d6"],
  grid: ["#6f8799", "#b3c2cd"],
  demand_response: ["#c9679c"],
};
const shadesOf = ({ name, kind }) => shadesByKind[kind === "renewable" && /solar|sun|pv/i.test(name) ? "solar" : kind] ?? palette;

Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.locale = "en-US";
Chart.defaults.devicePixelRatio = 2; // Sharp in print.
Chart.defaults.color = "#46525e";
Chart.defaults.borderColor = "#e8ecef";
Chart.defaults.font.family = "system-ui, sans-serif";
Object.assign(Chart.defaults.plugins.legend, { position: "bottom" });
const { generateLabels } = Chart.defaults.plugins.legend.labels;
Object.assign(Chart.defaults.plugins.legend.labels, {
  boxWidth: 14,
  generateLabels: (drawn) => generateLabels(drawn).map((label) => ({ ...label, lineWidth: 0 })),
});

const axis = (text, more = {}) => ({ title: { display: true, text }, ...more });
const sparseTicks = { ticks: { maxTicksLimit: 10, maxRotation: 0 }, grid: { display: false } };

/** Draws into a new canvas at the end of `parent`. The title is also what a screen reader says. */
function chart(parent, title, config, height = 300) {
  const canvas = element("canvas");
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", title);
  parent.appendChild(element("div", { className: "chart" }, canvas)).style.height = `${height}px`;
  return new Chart(canvas, config);
}

function curve(label, values, colour, more = {}) {
  return { type: "line", label, data: values, borderColor: colour, backgroundColor: colour, borderWidth: 2, pointRadius: 0, ...more };
}

const bars = (label, values, colour, more = {}) => ({ type: "bar", label, data: values, backgroundColor: colour, ...more });

const largest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const smallest = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const sum = (values) => values.reduce((a, b) => a + b, 0);
