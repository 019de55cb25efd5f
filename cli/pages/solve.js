// The page of `bough solve --report`.

const clock = {
  from: 0,
  to: Math.max(data.seconds, 1e-6),
  label: 'seconds'
};

function factsPanel() {
  const facts = {
    Status: data.status,
    Objective: number(data.objective, 10),
    Bound: number(data.bound, 10),
    Gap: percent(data.gap),
    Nodes: whole(data.nodes),
    Iterations: whole(data.iterations),
    Seconds: number(data.seconds),
    Threads: whole(data.threads),
  };
  const fact = ([name, value]) => html('div', {}, html('dt', {class: 'faint'}, name), html('dd', {}, value));
  return html(
      'section', {id: 'facts'}, html('dl', {class: 'facts'}, Object.entries(facts).map(fact)),
      html(
          'p', {class: 'faint'},
          `${data.sense}, ${whole(data.rows)} rows, ${whole(data.columns)} columns; bough ${data.version}`));
}

const seriesOf = (label, index, field) => ({
  label,
  colour: colour(index),
  points: data.progress.filter((sample) => sample[field] !== null)
              .map((sample) => [sample.seconds, sample[field]]),
});

// A first solution can be off by orders of magnitude, so the axis follows the later part of the solve.
function boundsPanel() {
  const series = [seriesOf('incumbent', 0, 'objective'), seriesOf('bound', 1, 'bound')];
  const values = (from) => series.flatMap(
      ({points}) => points.filter((_, k) => k + 1 === points.length || points[k + 1][0] >= from)
                        .map(([, value]) => value));
  const [all, late] = [values(0), values(0.1 * data.seconds)];
  if (all.length === 0) return panel('bounds', 'Incumbent and bound', 'The solve had neither.');
  const reach = 2 * (greatest(late) - least(late)) || Infinity;
  const [low, high] =
      [Math.max(least(all), least(late) - reach), Math.min(greatest(all), greatest(late) + reach)];
  const margin = Math.max(0.05 * (high - low), 1e-7 * Math.abs(high)) || 1;
  const isCut = low > least(all) || high < greatest(all);
  return panel(
      'bounds', 'Incumbent and bound',
      `The optimum lies between them.${isCut ? ' Early values are off the scale.' : ''}`,
      stepChart(clock, {from: low - margin, to: high + margin, label: 'objective'}, series, 10));
}

function openPanel() {
  const series = seriesOf('open nodes', 2, 'open');
  const most = Math.max(1, greatest(series.points.map(([, count]) => count)));
  return panel(
      'open', 'Open nodes', 'Subtrees still to be searched.',
      stepChart(clock, {from: 0, to: 1.05 * most, whole: true, label: 'nodes'}, [series], 10));
}

const phases = data.phases.map((label, index) => ({label, colour: colour(index)}));

// A thread is a list of slices of time, each with the seconds that it spent in every phase.
function activityPanel() {
  const lanes = Math.max(data.activity.length, 1);
  const up = {
    from: 0,
    to: lanes,
    label: 'thread',
    format: (tick) => String(lanes - tick + 0.5),
    ticks: data.activity.map((_, thread) => lanes - thread - 0.5)
               .filter((_, thread) => thread % Math.ceil(lanes / 32) === 0),
  };
  const plot = drawing((width) => {
    const {picture, x, y} = drawAxes(width, 48 + Math.min(44 * lanes, 560), clock, up);
    data.activity.forEach((slices, thread) => {
      const outlines = phases.map(() => '');
      slices.forEach((spent, k) => {
        const [left, right] = [k, k + 1].map((edge) => x(edge * data.slice).toFixed(1));
        const length = Math.min(data.slice, clock.to - k * data.slice);
        let level = lanes - thread - 0.92;
        spent.forEach((seconds, phase) => {
          if (seconds === 0 || length <= 0) return;
          const floor = y(level).toFixed(1);
          level += 0.84 * Math.min(seconds / length, 1);
          outlines[phase] += `M${left} ${floor}H${right}V${y(level).toFixed(1)}H${left}Z`;
        });
      });
      outlines.forEach((d, phase) => {
        if (d)
          picture.append(
              svg('path', {d, style: `fill: ${colour(phase)}`, 'shape-rendering': 'crispEdges'},
                  svg('title', {}, data.phases[phase])));
      });
    });
    return [picture, legend(phases)];
  });
  return panel(
      'activity', 'Each thread\'s activity',
      'A lane is full while its thread works, and empty while it is idle.', plot);
}

function timePanel() {
  const slices = data.activity.flat();
  const rows = phases.map(
      (phase, index) => ({...phase, seconds: slices.reduce((sum, spent) => sum + spent[index], 0)}));
  const busy = rows.reduce((sum, row) => sum + row.seconds, 0);
  const total = Math.max(busy, clock.to * data.threads);
  rows.push({label: 'idle or other', colour: 'var(--rule)', seconds: total - busy});
  const line = (row) => html(
      'tr', {}, html('td', {}, row.label), html('td', {}, `${number(row.seconds)} s`),
      html('td', {}, `${((100 * row.seconds) / total).toFixed(1)}%`),
      html('td', {style: 'width: 60%'}, html('div', {
             style: `height: 12px; width: ${(100 * row.seconds) / total}%; background: ${row.colour}`
           })));
  return panel(
      'time', 'Where the time went', 'Summed over the threads.',
      html('div', {class: 'scroll'}, html('table', {}, rows.filter((row) => row.seconds > 0).map(line))));
}

// Leaves get places from left to right, and a parent the middle of its children's.
function layOut(nodes) {
  const byNumber = new Map(nodes.map((node) => [node.node, {...node, children: []}]));
  const roots = [];
  for (const node of byNumber.values()) (byNumber.get(node.parent)?.children ?? roots).push(node);
  let leaves = 0;
  const place = (node, level) => {
    node.children.sort((a, b) => (a.upper ?? Infinity) - (b.upper ?? Infinity) || 0);
    for (const child of node.children) place(child, level + 1);
    node.level = level;
    node.place =
        node.children.length === 0 ? leaves++ : (node.children[0].place + node.children.at(-1).place) / 2;
  };
  for (const root of roots) place(root, 0);
  return {nodes: [...byNumber.values()], leaves};
}

function treePanel() {
  if (data.tree === null)
    return panel('tree', 'The tree', `Too large to draw: it has more than ${whole(data.treeLimit)} nodes.`);
  if (data.tree.length === 0) return panel('tree', 'The tree', 'No node was solved.');
  const kinds = {
    open: ['branched', 0],
    integer: ['solution', 2],
    cutoff: ['cut off', 7],
    infeasible: ['infeasible', 1],
    terminated: ['stopped', 6]
  };
  const {nodes, leaves} = layOut(data.tree);
  const levels = greatest(nodes.map((node) => node.level));
  const branch = (node) =>
      (node.column === null ? '' : `\n${node.column} in [${node.lower ?? '-∞'}, ${node.upper ?? '∞'}]`);
  const plot = drawing((width) => {
    const [across, down] = [(width - 16) / leaves, Math.max(10, Math.min(48, 480 / Math.max(levels, 1)))];
    const at = (node) => [8 + (node.place + 0.5) * across, 12 + node.level * down];
    const edges = nodes.flatMap((node) => node.children.map((child) => `M${at(node)}L${at(child)}`)).join('');
    const dot = (node) =>
        svg('circle', {
          cx: at(node)[0],
          cy: at(node)[1],
          r: Math.max(2.5, Math.min(7, across / 2, down / 3)),
          style: `fill: ${colour(kinds[node.status][1])}`
        },
            svg('title', {},
                `node ${node.node}: ${kinds[node.status][0]}, objective ${number(node.objective, 10)}${
                    branch(node)}`));
    const picture =
        svg('svg', {width, height: 24 + levels * down, role: 'img', 'aria-label': 'The search tree'},
            svg('path', {d: edges, style: 'stroke: var(--faint); stroke-opacity: 0.6; fill: none'}),
            nodes.map(dot));
    return [picture, legend(Object.values(kinds).map(([label, index]) => ({label, colour: colour(index)})))];
  });
  return panel(
      'tree', 'The tree', 'Point at a node for its branch and objective. A restart begins a new tree.', plot);
}

startPage(data.title);
document.body.append(
    factsPanel(), html('div', {class: 'grid'}, boundsPanel(), openPanel()),
    html('div', {class: 'grid'}, activityPanel(), timePanel()), treePanel());
drawAll();
