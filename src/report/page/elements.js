// Text, tables and sections. Every string becomes a text node, so none is ever read as markup.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const main = document.querySelector("main");

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const paragraph = (text) => element("p", {}, text);
const note = (text) => element("p", { className: "note" }, text);

function section(title, ...children) {
  return main.appendChild(element("section", {}, element("h2", {}, title), ...children));
}

/** With thousands separators, and at least four significant digits. */
function figure(value) {
  if (!Number.isFinite(value)) return "-";
  const digits = Math.abs(value) < 1000 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 0 };
  return value.toLocaleString("en-US", digits);
}

const moneyUnit = (what) => (data.currency ? `${data.currency} ${what}` : `cost ${what}`);

/** Numbers are set to the right. Without `titles` there is no header. */
function table(titles, rows) {
  const classOf = (column) => (rows.some((row) => typeof row[column] === "number") ? "number" : "");
  const line = (tag, cells) =>
    element("tr", {}, ...cells.map((cell, column) =>
      element(tag, { className: classOf(column) }, typeof cell === "number" ? figure(cell) : cell ?? "")));
  const head = titles ? [element("thead", {}, line("th", titles))] : [];
  const body = element("tbody", {}, ...rows.map((row) => line("td", row)));
  return element("div", { className: "scroll" }, element("table", {}, ...head, body));
}

function header(subtitle) {
  document.title = `${data.name} - Firmgrid`;
  main.append(element("h1", {}, data.name), note(subtitle));
}

function footer(warnings) {
  if (warnings.length > 0) section("Warnings", ...warnings.map(paragraph));
  const details = element("details", {}, element("summary", {}, "The full summary"), element("pre", {}, data.summary));
  main.append(element("section", {}, details), element("footer", {}, `Made by Firmgrid ${data.version}. Charts by Chart.js.`));
}
