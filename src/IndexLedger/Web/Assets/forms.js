// Sends a form without leaving the page, so that the files chosen in it are still there to confirm.
for (const form of document.querySelectorAll("form[data-stay]")) {
  const outcome = () => document.getElementById("outcome");
  const fail = text => {
    const message = Object.assign(document.createElement("p"), { className: "message error", role: "alert", textContent: text });
    document.getElementById("messages").replaceChildren(message);
  };

  form.addEventListener("change", event => outcome().contains(event.target) || outcome().replaceChildren());
  form.addEventListener("submit", async event => {
    event.preventDefault();
    form.setAttribute("aria-busy", "true");
    try {
      const answer = await fetch(form.action, { method: "POST", body: new FormData(form, event.submitter), headers: { Accept: "text/html" } });
      const page = new DOMParser().parseFromString(await answer.text(), "text/html");
      if (!page.getElementById("outcome")) fail(page.querySelector(".error")?.textContent ?? "You are signed out. Sign in again in another tab, and then send this once more.");
      else for (const id of ["messages", "outcome"]) document.getElementById(id).replaceWith(page.getElementById(id));
    } catch {
      fail("The files could not be sent. If one has changed since you chose it, choose it again.");
    }
    form.removeAttribute("aria-busy");
    // A refusal that names an option opens the fields for them.
    if (/--[a-z]/.test(document.querySelector("#messages .error")?.textContent.replace(/--reason|--dry-run/g, "") ?? "")) form.querySelector("details").open = true;
    (document.querySelector("#messages .error") ?? outcome()).focus();
  });
}

// Shows only the fields that the chosen kind reads.
for (const choice of document.querySelectorAll("select[data-switch]")) {
  const show = () => {
    for (const label of choice.form.querySelectorAll("[data-for]")) label.hidden = label.control.disabled = !label.dataset.for.split(" ").includes(choice.value);
  };
  choice.addEventListener("change", show);
  show();
}

document.querySelector("[data-print]")?.addEventListener("click", () => print());
if (document.querySelector("[data-reload]")) setTimeout(() => location.reload(), 1000);

document.addEventListener("keydown", event => {
  if (event.key !== "/" || event.target.matches("input, textarea, select")) return;
  event.preventDefault();
  document.querySelector(".search input")?.focus();
});
