// Adds live results, and guards against losing what was typed. Every page works without this file.
// It is loaded first, and the other scripts use its byId, reveal, followForm and failureNotice.
"use strict";

const TYPING_PAUSE_MS = 250;
const SECOND_CLICK_MS = 5000;
const COPIED_LABEL_MS = 1500;

const byId = (id) => document.getElementById(id);

// Open every fold that hides the element.
function reveal(element) {
  let fold = element?.closest("details");
  while (fold) {
    fold.open = true;
    fold = fold.parentElement.closest("details");
  }
}

// Make a link that changes the language or the units lead to the figures now in the form.
function followForm(link, query) {
  link.search = [query, link.dataset.switch].filter(Boolean).join("&");
}

// Make a red notice, which a screen reader announces.
function failureNotice(text) {
  const notice = document.createElement("p");
  notice.className = "notice fail";
  notice.role = "alert";
  notice.textContent = text;
  return notice;
}

// Copy a control's placeholder and fault mark, and a select's first option, which names its default.
function copyControlState(control, freshControl) {
  for (const name of ["placeholder", "aria-invalid"]) {
    if (freshControl.hasAttribute(name)) control.setAttribute(name, freshControl.getAttribute(name));
    else control.removeAttribute(name);
  }
  if (control.options && control.options[0].text !== freshControl.options[0].text) {
    control.options[0].text = freshControl.options[0].text;
  }
}

// Copy from the server's answer whether a field applies and what it says. Its value and the focus stay.
function copyFieldState(field, freshField) {
  field.hidden = freshField.hidden;
  field.className = freshField.className;
  field.querySelector(".notes").replaceWith(freshField.querySelector(".notes"));
  copyControlState(field.querySelector("input, select"), freshField.querySelector("input, select"));

  const suggestions = field.querySelector("datalist");
  const freshSuggestions = freshField.querySelector("datalist");
  if (suggestions && freshSuggestions && suggestions.innerHTML !== freshSuggestions.innerHTML) {
    suggestions.replaceChildren(...freshSuggestions.children);
  }
  if (field.querySelector(".error, .needed")) reveal(field);
}

// Show the fields' state and the results of a page that was fetched. Folds that are open stay open.
function showAnswer(form, page) {
  for (const field of form.querySelectorAll(".field")) {
    copyFieldState(field, page.getElementById(field.id));
  }
  const freshResults = page.getElementById("results");
  for (const fold of freshResults.querySelectorAll("details[id]")) {
    if (byId(fold.id)?.open) fold.open = true;
  }
  byId("results").replaceChildren(...freshResults.childNodes);
  byId("status").textContent = page.getElementById("status").textContent;
}

function showNoAnswer(form) {
  byId("results").replaceChildren(failureNotice(form.dataset.offline));
  byId("status").textContent = "";
}

// Return a form's filled fields as a query, such as "speed=47&torque=150".
function queryOf(form) {
  const filledFields = [...new FormData(form)].filter(([, value]) => value.trim());
  return new URLSearchParams(filledFields).toString();
}

// Return the query of a form as the server sent it, whatever has been typed since.
function originalQueryOf(form) {
  const copy = form.cloneNode(true);
  copy.reset();
  return queryOf(copy);
}

// Put the duty in the address, in the cookie that remembers it, and in the links that lead back to it.
function rememberDuty(query) {
  history.replaceState(null, "", `/?${query}`);
  document.cookie = `drivesel_duty=${encodeURIComponent(query)}; path=/; samesite=lax`;
  for (const link of document.querySelectorAll("a[data-switch]")) followForm(link, query);
  for (const link of document.querySelectorAll("a[data-duty]")) link.search = query;
}

// Fetch and show new results whenever the duty form changes.
function keepLive(form) {
  const results = byId("results");
  // The query whose answer is on show or on its way. It is null after a failure, so that it is asked again.
  let askedQuery = originalQueryOf(form);
  let pauseTimer;
  let latestRequest;
  let pressedOptionId;

  async function fetchAnswer() {
    latestRequest = new AbortController();
    const signal = latestRequest.signal;
    try {
      const response = await fetch(`/?${askedQuery}`, { signal });
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      if (signal.aborted) return;
      if (response.redirected) {
        // The session has ended. Signing in leads back to these figures.
        location.assign(response.url);
        return;
      }
      showAnswer(form, page);
    } catch {
      if (signal.aborted) return;
      askedQuery = null;
      showNoAnswer(form);
    }
    results.classList.remove("stale");
    results.inert = false;
    byId(pressedOptionId)?.focus();
    pressedOptionId = null;
  }

  function askIfChanged(pauseMs = 0) {
    const query = queryOf(form);
    if (query === askedQuery) return;
    askedQuery = query;
    clearTimeout(pauseTimer);
    latestRequest?.abort();
    // Until the answer comes, the old one must not be taken for it.
    results.classList.add("stale");
    results.inert = true;
    rememberDuty(query);
    pauseTimer = setTimeout(fetchAnswer, pauseMs);
  }

  // Someone may have typed before this script ran.
  askIfChanged();
  form.addEventListener("input", (event) => {
    askIfChanged(event.target.type === "text" ? TYPING_PAUSE_MS : 0);
  });
  // An option beside the result fills in the form's own field.
  results.addEventListener("click", (event) => {
    const option = event.target.closest("a[data-key]");
    if (!option) return;
    const field = form.elements[option.dataset.key];
    if (!field) return;
    event.preventDefault();
    field.value = option.dataset.value;
    pressedOptionId = option.id;
    askIfChanged();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    askIfChanged();
    results.scrollIntoView();
    results.focus({ preventScroll: true });
  });
}

// Ask before the page is left, or another form is sent, while this form has changes that are not saved.
function guardUnsaved(form) {
  let isUnsaved = false;
  form.addEventListener("input", () => {
    isUnsaved = true;
  });
  form.addEventListener("click", (event) => {
    if (event.target.closest("[data-leave]")) isUnsaved = false;
  });
  // drafts.js brings the form back after a visit elsewhere. A link in the page itself may act on the record.
  document.addEventListener("click", (event) => {
    if (form.dataset.kept && event.target.closest("header.top a, .tabs a, #restored a")) isUnsaved = false;
  });
  document.addEventListener("submit", (event) => {
    const wouldLoseChanges = isUnsaved && event.target !== form;
    if (wouldLoseChanges && !confirm(document.body.dataset.unsaved)) event.preventDefault();
    else isUnsaved = false;
  });
  addEventListener("beforeunload", (event) => {
    if (isUnsaved) event.preventDefault();
  });
}

// Send a form only once, so that a second click does not make a second quotation.
function ignoreSecondClick(form) {
  const allowSending = () => {
    form.ariaBusy = null;
  };
  form.addEventListener("submit", (event) => {
    if (form.ariaBusy) event.preventDefault();
    form.ariaBusy = "true";
    setTimeout(allowSending, SECOND_CLICK_MS);
  });
  addEventListener("pageshow", allowSending);
}

// Copy a link's address, and say so for a moment in place of its label.
async function copyLink(link) {
  link.dataset.label ??= link.textContent;
  const label = link.dataset.label;
  try {
    await navigator.clipboard.writeText(link.href);
  } catch {
    // A browser withholds the clipboard from a page that is not on https or this computer.
    prompt(label, link.href);
    return;
  }
  link.textContent = link.dataset.copy;
  setTimeout(() => {
    link.textContent = label;
  }, COPIED_LABEL_MS);
}

// A link or button may ask first, copy its address, or lead to something inside a closed fold.
document.addEventListener("click", (event) => {
  const target = event.target.closest("a, button");
  if (!target) return;
  if (target.dataset.confirm && !confirm(target.dataset.confirm)) event.preventDefault();
  if (target.dataset.copy) {
    event.preventDefault();
    copyLink(target);
  }
  if (target.getAttribute("href")?.startsWith("#")) reveal(byId(target.hash.slice(1)));
});

document.querySelectorAll("form[data-live]").forEach(keepLive);
for (const form of document.querySelectorAll("form[data-guard]")) {
  guardUnsaved(form);
  ignoreSecondClick(form);
}
document.querySelector("form[data-dims-results]")?.addEventListener("input", () => {
  byId("results").classList.add("stale");
});
document.querySelector('form[method="post"] [aria-invalid]')?.focus();
