// What both reports share: elements, numbers and the theme. Text enters the page only as text nodes.
'use strict';

const data = JSON.parse(document.getElementById('data').textContent);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on'))
      node.addEventListener(name.slice(2), value);
    else if (value !== null)
      node.setAttribute(name, value);
  }
  for (const child of children.flat(2))
    if (child !== null) node.append(child);
  return node;
}
const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
    filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

const colour = (index) => `var(--series${index % 8})`;
const swatch = (paint) => html('span', {class: 'swatch', style: `background: ${paint}`});
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const greatest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);

const number = (value, digits = 3) => (value === null ? '-' : String(Number(value.toPrecision(digits))));
const whole = (value) => (value === null ? '-' : Math.round(value).toLocaleString('en'));
const percent = (value) => (value === null ? '-' : `${number(100 * value)}%`);

function legend(entries) {
  return html(
      'div', {class: 'legend'}, entries.map((entry) => html('span', {}, swatch(entry.colour), entry.label)));
}

function panel(id, title, explanation, ...children) {
  return html('section', {id}, html('h2', {}, title), html('p', {class: 'faint'}, explanation), ...children);
}

function startPage(title) {
  const root = document.documentElement;
  const preference = matchMedia('(prefers-color-scheme: dark)');
  const follow = () => root.classList.toggle('dark', preference.matches);
  follow();
  preference.addEventListener('change', follow);
  document.title = title;
  const toggle = html('button', {id: 'theme', onclick: () => root.classList.toggle('dark')}, 'Light / dark');
  document.body.append(html('header', {}, html('h1', {}, title), toggle));
}
