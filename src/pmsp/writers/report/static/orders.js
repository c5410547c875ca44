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
      this.ofPeriod[this.period[order] - 1].push(order);
    });
  }

  taskOf(order) {
    return this.tasks[this.task[order]];
  }

  dateOf(order) {
    return new Date(this.day[order] * 864e5).toISOString().slice(0, 10);
  }

  total(orders, field) {
    return orders.reduce((sum, order) => sum + this.taskOf(order)[field], 0);
  }

  // Columns for showList, without those that this plan has nothing to put in.
  columns() {
    const any = (field) => this.tasks.some((task) => task[field]);
    const job = ({ job, overdue }) => (overdue ? `${job} (overdue)` : job);
    const money = ({ cost }) => (cost ? MONEY.format(cost) : "–");
    return [
      ["Asset", (order) => this.assets[this.taskOf(order).asset]],
      ["Job", (order) => job(this.taskOf(order))],
      this.starts.length && ["Date", (order) => this.dateOf(order), "date"],
      this.crafts.length > 1 && ["Craft", (order) => this.taskOf(order).craft],
      any("hours") && ["Hours", (order) => figure(this.taskOf(order).hours), "number"],
      any("cost") && ["Cost", (order) => money(this.taskOf(order)), "number"],
    ].filter(Boolean);
  }
}
