"use strict";

/** An element whose children are nodes or plain text: nothing is ever parsed as HTML. */
function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function choice(id, label, options, changed) {
  const items = options.map(([value, text]) => make("option", { value }, text));
  return make("label", {}, label, make("select", { id, onchange: changed }, ...items));
}

const chosen = (id) => document.getElementById(id).value;

async function pageData() {
  const text = atob(document.getElementById("data").textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const alphabet = new Intl.Collator(undefined, { numeric: true });

function compare(a, b) {
  const numbers = [a, b].filter((value) => typeof value === "number").length;
  if (numbers === 1) return typeof a === "number" ? 1 : -1;
  return numbers ? (a > b) - (a < b) : alphabet.compare(a, b);
}

/** Turns a header's arrow, and returns 1 for ascending or -1 for descending. */
function turnArrow(header) {
  const descending = header.getAttribute("aria-sort") !== "descending";
  for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", descending ? "descending" : "ascending");
  return descending ? -1 : 1;
}

function sortKey(cell) {
  const text = cell.textContent.replace(/^[×△○] /, "").replaceAll(",", "").replace("∞", "Infinity");
  return /^-?([\d.]+(e[+-]\d+)?|Infinity)( \S+)?$/.test(text) ? parseFloat(text) : cell.textContent;
}

for (const header of document.querySelectorAll("table.sortable th")) {
  header.tabIndex = 0;
  header.onkeydown = (event) => event.key === "Enter" && header.click();
  header.onclick = () => {
    const body = header.closest("table").tBodies[0], sign = turnArrow(header);
    const rows = [...body.rows].map((row) => [sortKey(row.cells[header.cellIndex]), row]);
    body.append(...rows.sort((a, b) => sign * compare(a[0], b[0])).map((pair) => pair[1]));
  };
}
