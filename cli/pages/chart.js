// Axes and step lines in SVG. A chart is drawn at its true size, and again when the window's width changes.

// An axis is {from, to, label}, and may have log, whole (only whole ticks), ticks and format.
function ticksOf(axis, most) {
  if (axis.ticks) return axis.ticks;
  const ticks = [];
  if (axis.log && axis.to / axis.from > 4) {
    const decades = Math.log10(axis.to / axis.from);
    for (let power = Math.floor(Math.log10(axis.from)); 10 ** power <= axis.to;
         power += Math.ceil(decades / most)) {
      for (const factor of 3 * decades <= most + 1 ? [1, 2, 5] : [1]) ticks.push(factor * 10 ** power);
    }
  } else {
    const rough = Math.max((axis.to - axis.from) / most, axis.whole ? 1 : 0);
    const unit = 10 ** Math.floor(Math.log10(rough));
    const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
    for (let k = 0; k <= most; ++k) ticks.push((Math.ceil(axis.from / step) + k) * step);
  }
  const slack = (end) => 1e-12 * Math.abs(end);
  return ticks.filter((tick) => tick >= axis.from - slack(axis.from) && tick <= axis.to + slack(axis.to));
}

// Values beyond the axis go to its ends.
function scaleOf(axis, start, end) {
  const warp = axis.log ? Math.log : (value) => value;
  const [low, high] = [warp(axis.from), warp(axis.to)];
  const scale = (value) =>
      start + ((end - start) * (warp(Math.min(Math.max(value, axis.from), axis.to)) - low)) / (high - low);
  scale.invert = (place) => {
    const value = low + ((high - low) * (place - start)) / (end - start);
    return axis.log ? Math.exp(value) : value;
  };
  return scale;
}

function drawAxes(width, height, across, up) {
  const textOf = (axis, tick) => (axis.format ? axis.format(tick) : number(tick, 10));
  const upTicks = ticksOf(up, 6);
  const left = 28 + 7.5 * Math.max(1, greatest(upTicks.map((tick) => textOf(up, tick).length)));
  const [right, top, bottom] = [width - 16, 10, height - 38];
  const x = scaleOf(across, left, right);
  const y = scaleOf(up, bottom, top);
  const picture =
      svg('svg', {width, height, role: 'img', 'aria-label': `${up.label} against ${across.label}`});
  for (const tick of ticksOf(across, Math.max(2, Math.floor((right - left) / 48)))) {
    picture.append(svg('line', {class: 'rule', x1: x(tick), x2: x(tick), y1: top, y2: bottom}));
    picture.append(svg('text', {x: x(tick), y: bottom + 16, 'text-anchor': 'middle'}, textOf(across, tick)));
  }
  for (const tick of upTicks) {
    picture.append(svg('line', {class: 'rule', x1: left, x2: right, y1: y(tick), y2: y(tick)}));
    picture.append(svg('text', {x: left - 6, y: y(tick) + 4, 'text-anchor': 'end'}, textOf(up, tick)));
  }
  const turned = `translate(11 ${(top + bottom) / 2}) rotate(-90)`;
  picture.append(svg('text', {x: (left + right) / 2, y: height - 4, 'text-anchor': 'middle'}, across.label));
  picture.append(svg('text', {transform: turned, 'text-anchor': 'middle'}, up.label));
  return {picture, x, y, left, right, top, bottom};
}

// `draw` gets the width, and returns the content. The element's redraw() calls it again.
const drawings = [];
function drawing(draw) {
  const holder = html('div', {class: 'drawing'});
  holder.redraw = () => holder.replaceChildren(...[draw(Math.max(holder.clientWidth, 200))].flat());
  drawings.push(holder);
  return holder;
}
function drawAll() {
  for (const holder of drawings) holder.redraw();
}
addEventListener('resize', drawAll);

// Each series is {label, colour, points}, with [x, y] in the order of x. A value holds until the next.
function stepChart(across, up, series, digits = 3) {
  return drawing((width) => {
    const {picture, x, y, left, right, top, bottom} = drawAxes(width, 250, across, up);
    series.forEach((line, index) => {
      if (line.points.length === 0) return;
      const steps = line.points.map(
          ([a, b], k) => `${k === 0 ? 'M' : 'H'}${x(a).toFixed(1)}${k === 0 ? ' ' : 'V'}${y(b).toFixed(1)}`);
      const style = `stroke: ${line.colour}; stroke-dasharray: ${index < 8 ? 'none' : '5 3'}`;
      picture.append(svg('path', {class: 'line', style, d: `${steps.join('')}H${right}`}));
    });
    const cursor = svg('line', {class: 'guide', y1: top, y2: bottom, visibility: 'hidden'});
    const key = html('div', {}, legend(series));
    picture.append(cursor);
    picture.addEventListener('pointermove', (event) => {
      const place = Math.min(Math.max(event.clientX - picture.getBoundingClientRect().left, left), right);
      const at = x.invert(place);
      const read = (line) => number(line.points.findLast(([a]) => a <= at)?.[1] ?? null, digits);
      filled(cursor, {x1: place, x2: place, visibility: 'visible'}, []);
      key.replaceChildren(legend(series.map((line) => ({...line, label: `${line.label} ${read(line)}`}))));
      key.firstChild.append(html('span', {class: 'faint'}, `at ${number(at)}`));
    });
    picture.addEventListener('pointerleave', () => {
      cursor.setAttribute('visibility', 'hidden');
      key.replaceChildren(legend(series));
    });
    return [picture, key];
  });
}
