// Assets against periods. Only the cells in view exist, so the size of the plan does not matter.

class Grid {
  static ROW = 26;
  static HEAD = 36;
  static PRINTED_CELLS = 3200;
  static PRINTED_COLUMNS = 27;

  constructor(orders, onPeriod) {
    this.orders = orders;
    this.onPeriod = onPeriod;
    this.box = byId("grid");
    this.sheet = this.box.appendChild(element("div", { class: "sheet", role: "rowgroup" }));
    this.cursor = null;
    this.period = 0;
    const sizes = Float64Array.from(orders.tasks, (task) => task.size).sort();
    this.shadeSteps = [0.6, 0.9].map((share) => sizes[Math.floor(share * sizes.length)]);
    this.cellWidth = Math.max(orders.starts.length ? 46 : 30, 12 + 7 * figure(Math.round(sizes.at(-1) ?? 0)).length);

    this.box.addEventListener("scroll", () => this.draw());
    this.box.addEventListener("keydown", (event) => this.press(event));
    this.box.addEventListener("click", ({ target: { dataset } }) => {
      if (dataset.row) this.point(+dataset.row, +dataset.column);
      if (dataset.column) onPeriod(+dataset.column + 1);
    });
    new ResizeObserver(() => requestAnimationFrame(() => this.draw())).observe(this.box);
    addEventListener("beforeprint", () => this.print());
    this.filter("", "");
  }

  filter(search, craft) {
    const { assets, tasks, unit, noun } = this.orders;
    const wanted = folded(search.trim());
    if (wanted) this.searchable ??= { assets: assets.map(folded), jobs: tasks.map((task) => folded(task.job)) };
    const named = assets.map((_, asset) => !wanted || this.searchable.assets[asset].includes(wanted));
    const listed = named.map((isNamed) => isNamed && !craft);
    this.shown = tasks.map((task, index) => {
      const found = named[task.asset] || this.searchable.jobs[index].includes(wanted);
      const shown = found && (!craft || task.craft === craft);
      if (shown) listed[task.asset] = true;
      return shown;
    });
    this.rows = [...assets.keys()].filter((asset) => listed[asset]);
    this.cursor = null;
    this.box.scrollTop = 0;
    byId("grid-count").textContent =
      `${figure(this.rows.length)} of ${counted(assets.length, "asset")}${craft && `, ${craft} only`}` +
      `${wanted && `, matching “${search.trim()}”`}. A cell gives the ${unit} in that ${noun}; darker is more.`;
    this.draw();
  }

  // The orders of a row that pass the filter, by column.
  cellsOf(row) {
    const cells = [];
    for (const order of this.orders.ofAsset[this.rows[row]]) {
      if (!this.shown[this.orders.task[order]]) continue;
      for (const period of this.orders.periodsOf(order)) (cells[period - 1] ??= []).push(order);
    }
    return cells;
  }

  cell(tag, attributes, orders, column) {
    if (!orders) return element(tag, attributes);
    const size = this.orders.total(orders, "size", column + 1);
    const shade = 1 + this.shadeSteps.filter((step) => size > step).length;
    const text = size >= 10 ? WHOLE.format(size) : String(+size.toFixed(1) || "•");
    return element(tag, { ...attributes, class: `shade-${shade}` }, text);
  }

  heading(column) {
    const start = this.orders.starts[column];
    const parts = this.orders.noun === "month" ? { year: "2-digit" } : { day: "numeric" };
    const date = start && new Date(start).toLocaleDateString("en-GB", { ...parts, month: "short", timeZone: "UTC" });
    return start ? `${this.orders.numbers[column]}\n${date.replace("Sept", "Sep")}` : `${column + 1}`;
  }

  draw() {
    const { box, sheet, rows, orders, cursor } = this;
    const { ROW, HEAD } = Grid;
    const periods = orders.periods.length;
    this.name = Math.min(170, Math.round(box.clientWidth * 0.3));
    this.width = Math.max(this.cellWidth, Math.floor((box.clientWidth - this.name) / periods));
    sheet.style.cssText = `--row:${ROW}px; --head:${HEAD}px; --cell:${this.width}px; --name:${this.name}px;
      width:${this.name + periods * this.width}px; height:${HEAD + rows.length * ROW}px`;
    const inView = (offset, extent, step, count) => {
      const first = Math.max(0, Math.floor(offset / step) - 3);
      const last = Math.min(count, Math.ceil((offset + extent) / step) + 3);
      return Array.from({ length: last - first }, (_, index) => first + index);
    };
    const columns = inView(box.scrollLeft, box.clientWidth - this.name, this.width, periods);
    const place = (role, column) => ({
      role,
      "aria-colindex": column + 2,
      "data-column": column,
      style: `left:${this.name + column * this.width}px`,
    });

    const head = element("div", { role: "row", class: "head", "aria-rowindex": 1 });
    head.append(element("div", { role: "columnheader", class: "name" }, `Asset \\ ${orders.noun}`));
    for (const column of columns) {
      const marks = { title: orders.periods[column], class: column + 1 === this.period ? "current" : "" };
      head.append(element("div", { ...place("columnheader", column), ...marks }, this.heading(column)));
    }
    const lines = inView(box.scrollTop, box.clientHeight, ROW, rows.length).map((row) => {
      const name = orders.assets[rows[row]];
      const cells = this.cellsOf(row);
      const line = element("div", { role: "row", "aria-rowindex": row + 2, style: `top:${HEAD + row * ROW}px` });
      line.append(element("div", { role: "rowheader", class: "name", title: name }, name));
      for (const column of columns) {
        const state = { "data-row": row, "aria-selected": cursor?.row === row && cursor.column === column };
        line.append(this.cell("div", { ...place("gridcell", column), ...state }, cells[column], column));
      }
      return line;
    });
    sheet.replaceChildren(head, ...lines);
    box.setAttribute("aria-rowcount", rows.length + 1);
    box.setAttribute("aria-colcount", periods + 1);
  }

  markPeriod(period) {
    this.period = period;
    this.draw();
  }

  press(event) {
    if (!this.rows.length || event.altKey || event.metaKey) return;
    if (event.key === "Enter" && this.cursor) {
      event.preventDefault();
      this.onPeriod(this.cursor.column + 1);
      return byId("period").focus();
    }
    const page = Math.floor((this.box.clientHeight - Grid.HEAD) / Grid.ROW);
    const step = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
      PageUp: [-page, 0],
      PageDown: [page, 0],
      Home: event.ctrlKey ? [-Infinity, 0] : [0, -Infinity],
      End: event.ctrlKey ? [Infinity, 0] : [0, Infinity],
    }[event.key];
    if (!step) return;
    event.preventDefault();
    if (this.cursor) this.point(this.cursor.row + step[0], this.cursor.column + step[1]);
    else this.point(Math.ceil(this.box.scrollTop / Grid.ROW), Math.ceil(this.box.scrollLeft / this.width));
  }

  // Puts the cursor on a cell, brings it into view and says what it holds.
  point(wantedRow, wantedColumn) {
    const { box, orders } = this;
    const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
    const row = clamp(wantedRow, 0, this.rows.length - 1);
    const column = clamp(wantedColumn, 0, orders.periods.length - 1);
    this.cursor = { row, column };
    const [top, left] = [row * Grid.ROW, column * this.width];
    box.scrollTop = clamp(box.scrollTop, top + Grid.HEAD + Grid.ROW - box.clientHeight, top);
    box.scrollLeft = clamp(box.scrollLeft, left + this.name + this.width - box.clientWidth, left);
    const jobs = (this.cellsOf(row)[column] ?? []).map((order) => {
      const { job, craft, hours, overdue } = orders.taskOf(order);
      const date = orders.starts.length && orders.dateOf(order);
      const facts = [date, orders.crafts.length > 1 && craft, hours && `${figure(hours)} h`, overdue && "overdue"];
      return facts.some(Boolean) ? `${job} (${facts.filter(Boolean).join(", ")})` : job;
    });
    const where = element("strong", {}, `${orders.assets[this.rows[row]]}, ${orders.periods[column]}: `);
    byId("grid-cell").replaceChildren(where, jobs.join("; ") || "no work");
    this.draw();
  }

  // Paper does not scroll: the first rows that pass the filter are set out in blocks of columns.
  print() {
    const { periods, assets } = this.orders;
    const columns = [...periods.keys()].slice(0, Grid.PRINTED_CELLS);
    const rows = [...this.rows.keys()].slice(0, Math.floor(Grid.PRINTED_CELLS / columns.length));
    const cells = rows.map((row) => this.cellsOf(row));
    const perBlock = Math.ceil(columns.length / Math.ceil(columns.length / Grid.PRINTED_COLUMNS));
    const parts = [];
    if (rows.length < this.rows.length) {
      parts.push(element("p", {}, `The first ${counted(rows.length, "asset")}. Search or filter to print others.`));
    }
    while (columns.length) {
      const block = columns.splice(0, perBlock);
      const line = (name, cell) => element("tr", {}, element("th", {}, name), ...block.map(cell));
      const head = line("Asset", (column) => element("th", {}, this.heading(column)));
      const body = rows.map((row) =>
        line(assets[this.rows[row]], (column) => this.cell("td", {}, cells[row][column], column)),
      );
      parts.push(element("table", {}, element("thead", {}, head), element("tbody", {}, ...body)));
    }
    byId("printed-grid").replaceChildren(...parts);
  }
}
