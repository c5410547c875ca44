// The work orders, unpacked from the page and indexed. An order is its position in the packed columns.

class Orders {
  static async unpack(base64) {
    const binary = atob(base64);
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
    return new Orders(await new Response(stream).json());
  }

  constructor(lists) {
    Object.assign(this, lists);
    this.tasks = lists.tasks.map(([asset, job, craft, hours, cost, overdue]) => {
      const size = { hours, cost, jobs: 1 }[this.unit];
      return { asset, job, craft, hours, cost, overdue, size };
    });
    this.crafts = [...new Set(this.tasks.map((task) => task.craft))].filter(Boolean).sort();
    this.ofAsset = this.assets.map(() => []);
    this.ofPeriod = this.periods.map(() => []);
    this.task.forEach((task, order) => {
      this.ofAsset[this.tasks[task].asset].push(order);
      for (const period of this.periodsOf(order)) this.ofPeriod[period - 1].push(order);
    });
  }

  taskOf(order) {
    return this.tasks[this.task[order]];
  }

  dateOf(order, daysLater = 0) {
    return new Date((this.day[order] + daysLater) * 864e5).toISOString().slice(0, 10);
  }

  // A long job may run into the next period.
  periodsOf(order) {
    return this.shares[order] ? Object.keys(this.shares[order]) : [this.period[order]];
  }

  periodOn(date) {
    return this.starts.findLastIndex((start) => start <= date) + 1;
  }

  // What falls in one period. Hours are spread over a long job's days; all else counts on the first.
  total(orders, field, period) {
    const spread = field === "hours" || (field === "size" && this.unit === "hours");
    const share = (order) => (spread ? (this.shares[order]?.[period] ?? 1) : +(this.period[order] === period));
    return orders.reduce((sum, order) => sum + share(order) * this.taskOf(order)[field], 0);
  }

  // Columns for showList, without those that this plan has nothing to put in.
  columns() {
    const any = (field) => this.tasks.some((task) => task[field]);
    const job = ({ job, overdue }) => (overdue ? `${job} (overdue)` : job);
    const money = ({ cost }) => (cost ? MONEY.format(cost) : "–");
    const until = (order) => (this.extraDays[order] ? this.dateOf(order, this.extraDays[order]) : "");
    return [
      ["Asset", (order) => this.assets[this.taskOf(order).asset]],
      ["Job", (order) => job(this.taskOf(order))],
      this.starts.length && ["Date", (order) => this.dateOf(order), "date"],
      this.extraDays.some(Boolean) && ["Until", (order) => until(order), "date"],
      this.crafts.length > 1 && ["Craft", (order) => this.taskOf(order).craft],
      any("hours") && ["Hours", (order) => figure(this.taskOf(order).hours), "number"],
      any("cost") && ["Cost", (order) => money(this.taskOf(order)), "number"],
      this.reasons.some(Boolean) && ["Why this day", (order) => this.reasons[this.reason[order]]],
    ].filter(Boolean);
  }
}
