
// Draws the day's live levels, and adds each one that the stream brings.
class LiveLine {
  static levelFormat = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
  static changeFormat = new Intl.NumberFormat("en-US", {
    style: "percent",
    minimumFractionDigits: 2,
    signDisplay: "exceptZero",
  });
  static minute = 60_000;
  static minuteSteps = [1, 2, 5, 15, 30, 60, 120, 240, 480];
  static pixelsPerTimeLabel = 90;
  static secondsOfGrace = 10;

  constructor(card) {
    this.card = card;
    this.day = JSON.parse(card.dataset.live);
    this.points = this.day.levels.map(([time, level, status, priced]) => ({ time, level, status, priced }));
    this.clock = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium", timeZone: this.day.zone });
    // Why the last level is not of the present; null while it is.
    this.pause = this.day.stream ? "Waiting for the next level" : "As recorded";
  }

  part(name) {
    return this.card.querySelector(`[data-part=${name}]`);
  }

  start() {
    this.draw();
    if (!this.day.stream) return;
    // A browser has few connections to a host, so a hidden tab gives its own back, and resumes when it is shown.
    document.addEventListener("visibilitychange", () => (document.hidden ? this.source?.close() : this.listen()));
    if (!document.hidden) this.listen();
  }

  listen() {
    const address = new URL(this.day.stream, location.href);
    if (this.lastId) address.searchParams.set("after", this.lastId);
    this.source?.close();
    this.source = new EventSource(address);
    this.source.addEventListener("levels", event => this.receive(event));
    this.source.addEventListener("error", () => {
      const hasGivenUp = this.source.readyState === EventSource.CLOSED;
      this.showPause(hasGivenUp ? "Disconnected: load the page again" : "Reconnecting");
    });
    this.source.addEventListener("end", event => {
      this.source.close();
      this.showPause(JSON.parse(event.data).reason);
    });
  }

  receive(event) {
    this.lastId = event.lastEventId;
    const [sent] = JSON.parse(event.data);
    if (sent.date !== this.day.date) return this.showPause("A new day has begun: load the page again");
    this.points.push({ ...sent, time: Date.parse(sent.time) });
    this.pause = null;
    clearTimeout(this.overdue);
    const patience = 1000 * (this.day.everySeconds + LiveLine.secondsOfGrace);
    this.overdue = setTimeout(() => this.showPause("Waiting for the next level"), patience);
    // Many come at once on resuming.
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  showPause(reason) {
    clearTimeout(this.overdue);
    this.pause = reason;
    this.draw();
  }

  draw() {
    if (this.points.length === 0) return;
    this.part("none").hidden = true;
    for (const hidden of this.card.querySelectorAll(".chart, .figures")) hidden.hidden = false;
    const high = this.points.reduce((most, point) => Math.max(most, point.level), -Infinity);
    const low = this.points.reduce((least, point) => Math.min(least, point.level), Infinity);
    this.writeFigures(this.points.at(-1), high, low);
    this.drawLine(Math.min(low, this.day.close ?? low), Math.max(high, this.day.close ?? high));
  }

  writeFigures(last, high, low) {
    for (const [name, level] of Object.entries({ level: last.level, high, low })) {
      this.part(name).textContent = LiveLine.levelFormat.format(level);
    }
    this.part("time").textContent = this.clock.format(last.time);
    if (this.day.close) {
      const change = last.level / this.day.close - 1;
      this.part("change").textContent = LiveLine.changeFormat.format(change);
      this.part("change").className = change < 0 ? "down" : "up";
    }

    const percentPriced = Math.floor(Math.round(10_000 * last.priced) / 100);
    const doubt = { partial: `Partly priced: ${percentPriced}% of the weight`, stale: "Stale" }[last.status];
    const state = [doubt, this.pause].filter(Boolean).join(" · ") || "Live";
    const status = this.part("status");
    // A screen reader speaks every change.
    if (status.textContent !== state) status.textContent = state;
    status.className = state === "Live" ? "tag good" : doubt ? "tag warn" : "tag";
  }

  drawLine(low, high) {
    const step = LiveLine.roundStep(Math.max(high - low, high / 1000, 0.04) / 4);
    const bottom = step * Math.floor(low / step);
    const top = step * (Math.floor(high / step) + 1);
    const start = this.points[0].time;
    const span = Math.max(1.05 * (this.points.at(-1).time - start), LiveLine.minute);
    const x = time => ((100 * (time - start)) / span).toFixed(3);
    const y = level => ((100 * (top - level)) / (top - bottom)).toFixed(3);

    this.part("line").setAttribute("d", `M${this.points.map(point => `${x(point.time)} ${y(point.level)}`).join("L")}`);
    if (this.day.close) this.part("close").setAttribute("d", `M0 ${y(this.day.close)}H100`);
    this.part("last").setAttribute("cx", `${x(this.points.at(-1).time)}%`);
    this.part("last").setAttribute("cy", `${y(this.points.at(-1).level)}%`);

    this.part("axes").replaceChildren();
    for (let level = bottom; level < top + step / 2; level += step) {
      const height = `${y(level)}%`;
      this.addToAxes("line", { class: "grid", x1: 0, x2: "100%", y1: height, y2: height });
      this.addToAxes("text", { x: "100%", y: height, dx: 8, dy: 4 }, LiveLine.levelFormat.format(level));
    }
    const mostLabels = this.card.clientWidth / LiveLine.pixelsPerTimeLabel;
    const gaps = LiveLine.minuteSteps.map(minutes => minutes * LiveLine.minute);
    const gap = gaps.find(each => span / each <= mostLabels) ?? gaps.at(-1);
    for (let time = gap * Math.ceil(start / gap); time <= start + span; time += gap) {
      const place = { x: `${x(time)}%`, y: "100%", dy: 18, "text-anchor": "middle" };
      this.addToAxes("text", place, this.clock.format(time).slice(0, 5));
    }
  }

  addToAxes(name, attributes, text = "") {
    const axes = this.part("axes");
    const element = document.createElementNS(axes.namespaceURI, name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.textContent = text;
    axes.append(element);
  }

  static roundStep(least) {
    const power = 10 ** Math.floor(Math.log10(least));
    return power * [1, 2, 5, 10].find(multiple => multiple * power >= least);
  }
}

for (const card of document.querySelectorAll("[data-live]")) {
  new LiveLine(card).start();
}
