// Reads out the day under the pointer, or the one reached with the arrow keys. A click or Enter opens that day.
for (const figure of document.querySelectorAll("[data-chart]")) {
  const { dates, series, marks, link } = JSON.parse(figure.dataset.chart);
  const plot = figure.querySelector(".plot"), cursor = figure.querySelector(".cursor"), output = figure.querySelector("output");
  const figures = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2 }), last = dates.length - 1;
  let at = last;

  const show = day => {
    at = Math.max(0, Math.min(last, day));
    for (const end of ["x1", "x2"]) cursor.setAttribute(end, `${last ? 100 * at / last : 50}%`);
    cursor.setAttribute("visibility", "visible");
    const levels = series.map(line => line.values[at] === null ? "none" : figures.format(line.values[at]));
    output.textContent = [dates[at], ...levels, marks[dates[at]]].filter(Boolean).join(" · ");
  };
  const hide = () => {
    cursor.setAttribute("visibility", "hidden");
    output.textContent = "";
  };
  const point = event => {
    const box = plot.getBoundingClientRect();
    show(Math.round(last * (event.clientX - box.left) / box.width));
  };
  const open = () => link && location.assign(link.replace("on=DATE", `on=${dates[at]}`));

  plot.addEventListener("pointermove", point);
  plot.addEventListener("pointerleave", hide);
  plot.addEventListener("blur", hide);
  plot.addEventListener("click", event => {
    point(event);
    // A finger has no other way to read a day out.
    if (event.pointerType !== "touch") open();
  });
  plot.addEventListener("keydown", event => {
    const step = { ArrowLeft: -1, ArrowRight: 1, PageUp: -21, PageDown: 21, Home: -last, End: last }[event.key];
    if (event.key === "Enter") open();
    if (step === undefined) return;
    event.preventDefault();
    show(at + step);
  });
}
