// Reads out the day under the pointer, or the one reached with the arrow keys. A click or Enter opens that day.
class ChartCursor {
  static tradingDaysInMonth = 21;
  static snapPixels = 8;
  static levelFormat = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2 });

  constructor(figure) {
    this.chart = JSON.parse(figure.dataset.chart);
    this.plot = figure.querySelector(".plot");
    this.line = figure.querySelector(".cursor");
    this.output = figure.querySelector("output");
    this.lastDay = this.chart.dates.length - 1;
    this.day = this.lastDay;
  }

  listen() {
    this.plot.addEventListener("pointermove", event => this.followPointer(event));
    this.plot.addEventListener("pointerleave", () => this.hide());
    this.plot.addEventListener("blur", () => this.hide());
    this.plot.addEventListener("click", event => this.handleClick(event));
    this.plot.addEventListener("keydown", event => this.handleKey(event));
  }

  followPointer(event) {
    const box = this.plot.getBoundingClientRect();
    const fromLeft = event.clientX - box.left;
    const day = Math.round((this.lastDay * fromLeft) / box.width);
    const reach = Math.floor((this.lastDay * ChartCursor.snapPixels) / box.width);
    this.show(this.chart.snaps ? this.nearestMark(day, reach) : day);
  }

  // Among years of days, a marked one is narrower than a pixel.
  nearestMark(day, reach) {
    for (let distance = 0; distance <= reach; distance++) {
      const marked = [day - distance, day + distance].find(near => this.chart.marks[this.chart.dates[near]]);
      if (marked !== undefined) return marked;
    }

    return day;
  }

  handleClick(event) {
    this.followPointer(event);
    // A finger has no other way to read a day out.
    if (event.pointerType !== "touch") this.openDay();
  }

  handleKey(event) {
    if (event.key === "Enter") this.openDay();

    const daysByKey = {
      ArrowLeft: -1,
      ArrowRight: 1,
      PageUp: -ChartCursor.tradingDaysInMonth,
      PageDown: ChartCursor.tradingDaysInMonth,
      Home: -this.lastDay,
      End: this.lastDay,
    };
    const days = daysByKey[event.key];
    if (days === undefined) return;

    event.preventDefault();
    this.show(this.day + days);
  }

  show(day) {
    this.day = Math.max(0, Math.min(this.lastDay, day));

    // A lone day stands in the middle.
    const percentFromLeft = this.lastDay === 0 ? 50 : (100 * this.day) / this.lastDay;
    this.line.setAttribute("x1", `${percentFromLeft}%`);
    this.line.setAttribute("x2", `${percentFromLeft}%`);
    this.line.setAttribute("visibility", "visible");
    this.output.textContent = this.describeDay();
  }

  hide() {
    this.line.setAttribute("visibility", "hidden");
    this.output.textContent = "";
  }

  describeDay() {
    const date = this.chart.dates[this.day];
    const levels = this.chart.series.map(line => line.values[this.day]);
    const levelTexts = levels.map(level => (level === null ? "none" : ChartCursor.levelFormat.format(level)));
    const parts = [date, ...levelTexts, this.chart.marks[date]];
    return parts.filter(Boolean).join(" · ");
  }

  openDay() {
    if (!this.chart.link) return;

    const date = this.chart.dates[this.day];
    location.assign(this.chart.link.replace(/([?&](?:on|day)=)DATE/, `$1${date}`));
  }
}

for (const figure of document.querySelectorAll("[data-chart]")) {
  new ChartCursor(figure).listen();
}
