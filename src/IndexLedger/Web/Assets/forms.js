// Sends a form without leaving the page, so that the files chosen in it are still there to confirm.
function keepFormOnPage(form) {
  form.addEventListener("change", event => {
    // A preview is out of date once anything outside it changes.
    const outcome = document.getElementById("outcome");
    if (!outcome.contains(event.target)) outcome.replaceChildren();
  });

  form.addEventListener("submit", async event => {
    event.preventDefault();
    form.setAttribute("aria-busy", "true");
    try {
      showAnswer(await sendForm(form, event.submitter));
    } catch {
      showError("The files could not be sent. If one has changed since you chose it, choose it again.");
    }
    form.removeAttribute("aria-busy");

    const error = document.querySelector("#messages .error");
    if (error && namesReadOption(error.textContent)) form.querySelector("details").open = true;
    (error ?? document.getElementById("outcome")).focus();
  });
}

async function sendForm(form, button) {
  const response = await fetch(form.action, {
    method: "POST",
    body: new FormData(form, button),
    headers: { Accept: "text/html" },
  });
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

function showAnswer(page) {
  if (!page.getElementById("outcome")) {
    const signedOut = "You are signed out. Sign in again in another tab, and then send this once more.";
    showError(page.querySelector(".error")?.textContent ?? signedOut);
    return;
  }

  for (const id of ["messages", "outcome"]) {
    document.getElementById(id).replaceWith(page.getElementById(id));
  }
}

function showError(text) {
  const message = document.createElement("p");
  message.className = "message error";
  message.role = "alert";
  message.textContent = text;
  document.getElementById("messages").replaceChildren(message);
}

// Whether a refusal names one of the options that say how to read a file.
function namesReadOption(refusal) {
  const withoutOtherOptions = refusal.replace(/--reason|--dry-run/g, "");
  return /--[a-z]/.test(withoutOtherOptions);
}

// Shows only the fields that the chosen kind reads. The others are not sent.
function showFieldsOfKind(select) {
  for (const label of select.form.querySelectorAll("[data-for]")) {
    const isRead = label.dataset.for.split(" ").includes(select.value);
    label.hidden = !isRead;
    label.control.disabled = !isRead;
  }
}

function focusSearchOnSlash(event) {
  const isTyping = event.target.matches("input, textarea, select");
  if (event.key !== "/" || isTyping) return;

  event.preventDefault();
  document.querySelector(".search input")?.focus();
}

for (const form of document.querySelectorAll("form[data-stay]")) {
  keepFormOnPage(form);
}

for (const select of document.querySelectorAll("select[data-switch]")) {
  select.addEventListener("change", () => showFieldsOfKind(select));
  showFieldsOfKind(select);
}

document.querySelector("[data-print]")?.addEventListener("click", () => print());
document.addEventListener("keydown", focusSearchOnSlash);

// A job's page looks again until the job ends.
if (document.querySelector("[data-reload]")) {
  const reloadAfterMs = 1000;
  setTimeout(() => location.reload(), reloadAfterMs);
}
