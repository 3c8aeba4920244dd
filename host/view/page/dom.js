"use strict";
// Text enters the page only as text nodes, so a label can never become markup.

const byId = (id) => document.getElementById(id);
const withCommas = (number) => number.toLocaleString("en-US");
const counted = (number, one, many = `${one}s`) => `${withCommas(number)} ${number === 1 ? one : many}`;
const indices = (count) => Array.from({ length: count }, (_, i) => i);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
