// The page of `bough report`. The performance profile is Dolan and Moré's (2002).

const SHORTEST = 0.001;  // seconds; shorter times are noise, and plotted as this
const common = data.models.filter((model) => model.common);
const timeOf = (cell) => Math.max(cell.seconds, SHORTEST);
const isSolved = (cell) => cell !== null && cell.solvedAt.length > 0;
const bestTime = (model) => least(model.cells.filter(isSolved).map(timeOf));
const timeAxis = (label) => {
  const first = least(common.flatMap((model) => model.cells.flatMap((cell) => cell.solvedAt)));
  const from = 10 ** Math.floor(Math.log10(Math.max(Math.min(first, data.horizon / 10), SHORTEST)));
  return {from, to: Math.max(data.horizon, 10 * from), log: true, label};
};

function summaryTable() {
  const [heading, ...rows] = data.summary;
  const line = (row, run) =>
      html('tr', {}, row.map((text, k) => html('td', {}, k === 0 ? swatch(colour(run)) : null, text)));
  const table = html(
      'table', {}, html('thead', {}, html('tr', {}, heading.map((text) => html('th', {}, text)))),
      html('tbody', {}, rows.map(line)));
  return html(
      'section', {id: 'summary'}, html('div', {class: 'scroll'}, table),
      html('p', {class: 'faint'}, data.method.join(' ')),
      data.contradictions.map((text) => html('p', {class: 'bad'}, `Contradicts the reference: ${text}`)),
      data.notes.map((text) => html('p', {}, text)));
}

// For each run, the running total of the [x, weight] pairs that `stepsOf` gives for its models.
function runningTotals(start, stepsOf) {
  return data.runs.map((run, index) => {
    const steps = common.flatMap((model) => stepsOf(model.cells[index], model)).sort((a, b) => a[0] - b[0]);
    let total = 0;
    const points = [[start, 0], ...steps.map(([x, weight]) => [Math.max(x, start), (total += weight)])];
    return {label: run.label, colour: colour(index), points};
  });
}

function profilePanel() {
  const series = runningTotals(
      1,
      (cell, model) => isSolved(cell) ?
          [[timeOf(cell) / bestTime(model), (100 * cell.solvedAt.length) / cell.seeds / common.length]] :
          []);
  const worst = greatest(series.map((line) => line.points.at(-1)[0]));
  const across = {from: 1, to: Math.max(2, 1.1 * worst), log: true, label: 'time over the fastest run\'s'};
  return panel(
      'profile', 'Performance profile', 'Solved within a factor of the fastest run.',
      stepChart(across, {from: 0, to: 100, label: '% of models'}, series));
}

function solvedPanel() {
  const across = timeAxis('seconds');
  const series =
      runningTotals(across.from, (cell) => cell.solvedAt.map((seconds) => [seconds, 1 / cell.seeds]));
  return panel(
      'solved', 'Solved over time', 'Solved within a time, each on its own.',
      stepChart(across, {from: 0, to: common.length, whole: true, label: 'models'}, series, 5));
}

function scatterPanel() {
  const choice = (label, chosen) => html(
      'select', {'aria-label': label, onchange: () => plot.redraw()},
      data.runs.map(
          (run, index) => html('option', {value: index, selected: index === chosen ? '' : null}, run.label)));
  const choices = [choice('Run across', 0), choice('Run upwards', 1)];
  const plot = drawing((width) => {
    const [a, b] = choices.map((select) => Number(select.value));
    const axisOf = (run) => timeAxis(`${data.runs[run].label}, seconds`);
    const {picture, x, y, left, right, top, bottom} = drawAxes(width, 250, axisOf(a), axisOf(b));
    picture.append(svg('line', {class: 'guide', x1: left, y1: bottom, x2: right, y2: top}));
    for (const {name, cells} of common) {
      const paint = colour(cells[a].seconds <= cells[b].seconds ? a : b);
      const style = `stroke: ${paint}; fill: ${paint}; fill-opacity: ${
          isSolved(cells[a]) && isSolved(cells[b]) ? 0.6 : 0}`;
      const times = [a, b].map(
          (run) => `\n${data.runs[run].label}: ${cells[run].status}, ${number(cells[run].seconds)} s`);
      picture.append(
          svg('circle', {cx: x(cells[a].seconds), cy: y(cells[b].seconds), r: 3.5, style},
              svg('title', {}, name, times)));
    }
    return picture;
  });
  return panel(
      'scatter', 'Model by model', 'In the faster run\'s colour; hollow if unsolved.', plot,
      html('div', {class: 'controls'}, choices[0], 'against', choices[1]));
}

const FIGURES = ['Seconds', 'Objective', 'Gap', 'Nodes', 'Integral'];

function modelColumns() {
  const columns = [
    {title: 'Model', key: (model) => model.name, show: (name) => name},
    {title: 'Best known', key: (model) => model.best, show: (value) => number(value, 10)},
  ];
  data.runs.forEach((_, run) => {
    const column = (title, field, show, classOf = () => '') => ({
      title,
      show,
      key: (model) => model.cells[run]?.[field] ?? null,
      classOf: (model) => classOf(model.cells[run], model),
      remark: (model) => model.cells[run]?.remark || null,
    });
    columns.push(
        column(
            'Status', 'status', (status) => status ?? '-', (cell) => (cell?.faults ? 'first bad' : 'first')),
        column(
            'Seconds', 'seconds', number,
            (cell, model) => !isSolved(cell)                             ? 'faint' :
                data.runs.length > 1 && timeOf(cell) === bestTime(model) ? 'fastest' :
                                                                           ''),
        column('Objective', 'objective', (value) => number(value, 10)),
        column('Gap', 'gap', (gap) => percent(gap === null ? null : Math.round(gap * 1e6) / 1e6)),
        column('Nodes', 'nodes', whole), column('Integral', 'integral', number));
  });
  return columns;
}

function modelsPanel() {
  const FIRST_ROWS = 500;
  const columns = modelColumns();
  const names = new Intl.Collator('en', {numeric: true});
  const state = {column: 0, direction: 1, most: FIRST_ROWS};
  const body = html('tbody');
  const filter = html(
      'input',
      {type: 'search', placeholder: 'Name or status', 'aria-label': 'Filter', oninput: () => update()});
  const figure = html(
      'select', {'aria-label': 'Figure', onchange: () => update()},
      ['Every figure', ...FIGURES].map((title) => html('option', {}, title)));
  figure.selectedIndex = data.runs.length > 2 ? 1 : 0;
  const isShown = (column) =>
      figure.selectedIndex === 0 || !FIGURES.includes(column.title) || column.title === figure.value;
  const groups =
      data.runs.map((run, index) => html('th', {class: 'first'}, swatch(colour(index)), run.label));
  const more = html('button', {onclick: () => update({most: Infinity})});
  const sortBy = (column) => update({column, direction: column === state.column ? -state.direction : 1});
  const headings = columns.map(
      (column, k) => html(
          'th', {class: column.title === 'Status' ? 'first' : null},
          html('button', {onclick: () => sortBy(k)}, column.title)));

  function update(change = {}) {
    Object.assign(state, change);
    const wanted = filter.value.toLowerCase();
    const matches = (model) => [model.name, ...model.cells.map((cell) => cell?.status ?? '')].some(
        (text) => text.toLowerCase().includes(wanted));
    const models = data.models.filter(matches).sort((first, second) => {
      const [a, b] = [first, second].map(columns[state.column].key);
      if (a === null || b === null) return (a === null) - (b === null);
      return state.direction * (typeof a === 'string' ? names.compare(a, b) : a - b);
    });
    const cell = (model, column) => html(
        'td', {class: column.classOf?.(model) || null, title: column.remark?.(model) ?? null},
        column.show(column.key(model)));
    const shown = columns.filter(isShown);
    body.replaceChildren();
    for (const model of models.slice(0, state.most))
      body.append(html('tr', {}, shown.map((column) => cell(model, column))));
    headings.forEach((heading, k) => {
      heading.hidden = !isShown(columns[k]);
      heading.setAttribute(
          'aria-sort',
          k !== state.column      ? 'none' :
              state.direction > 0 ? 'ascending' :
                                    'descending');
    });
    for (const group of groups) group.colSpan = (shown.length - 2) / groups.length;
    more.hidden = models.length <= state.most;
    more.textContent = `Show all ${whole(models.length)}`;
  }

  update();
  const head = html('thead', {}, html('tr', {}, html('th', {colspan: 2}), groups), html('tr', {}, headings));
  return panel(
      'models', 'Every model',
      'Click a heading to sort. Several seeds show their mean effort and best solution.',
      html('div', {class: 'controls'}, filter, figure),
      html('div', {class: 'scroll'}, html('table', {}, head, body)), more);
}

function settingsPanel() {
  const options = [...new Set(data.runs.flatMap((run) => Object.keys(run.options)))].sort();
  const rows = [
    ['solver', data.runs.map((run) => run.solver)],
    ['machine', data.runs.map((run) => run.machine)],
    ...options.map((name) => [name, data.runs.map((run) => run.options[name] ?? '-')]),
  ];
  const line = ([name, values]) => html(
      'tr', {class: new Set(values).size > 1 ? 'fastest' : null},
      [name, ...values].map((text) => html('td', {}, text)));
  const head = html('tr', {}, html('th'), data.runs.map((run) => html('th', {}, run.label)));
  return html(
      'section', {id: 'settings'},
      html(
          'details', {}, html('summary', {}, 'Settings, with the differences in bold'),
          html('div', {class: 'scroll'}, html('table', {}, head, rows.map(line)))));
}

const counted = (count, thing) => `${whole(count)} ${thing}${count === 1 ? '' : 's'}`;
startPage(`${counted(data.runs.length, 'run')} on ${counted(data.models.length, 'model')}`);
const plots = common.length === 0 ? [] :
    data.runs.length === 1        ? [solvedPanel()] :
                                    [profilePanel(), solvedPanel(), scatterPanel()];
document.body.append(summaryTable(), html('div', {class: 'grid'}, plots), modelsPanel(), settingsPanel());
drawAll();
