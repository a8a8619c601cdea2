// Reads a PDF's likely pages a few at a time to show progress, and lets pages be ticked instead of typed.
"use strict";

const PAGES_AT_ONCE = 4;
// A page or a run of pages: "7" or "11-16".
const PAGE_RUN = /(\d{1,4})(?:\s*[-–~]\s*(\d{1,4}))?/g;

const pagesBox = byId("f-pages");
const pageTicks = [...document.querySelectorAll('[name="ticked"]')];

// Have the server read the pages that the panel lists, and then show those that hold ratings.
async function searchPages(panel) {
  const pages = panel.dataset.pages.split(",").filter(Boolean);
  const progressBar = panel.querySelector("progress");
  progressBar.hidden = false;
  try {
    for (let start = 0; start < pages.length; start += PAGES_AT_ONCE) {
      const end = start + PAGES_AT_ONCE;
      await fetch(`${location.pathname}/read?pages=${pages.slice(start, end).join(",")}`);
      progressBar.value = end;
    }
  } catch {
    // The pages can still be typed.
    return;
  }
  // Someone who has begun to type the pages is left to finish.
  if (!pagesBox.value) location.replace(byId("show-found").href);
}

// Return the page numbers in the box: "3, 5-7" gives 3, 5, 6 and 7.
function readPagesBox() {
  // A Chinese keyboard may give full-width digits.
  const text = pagesBox.value.normalize("NFKC");
  const pages = new Set();
  for (const [, first, last] of text.matchAll(PAGE_RUN)) {
    for (let page = Number(first); page <= Number(last ?? first); page++) pages.add(page);
  }
  return pages;
}

// Write page numbers in the box: 3, 5, 6 and 7 give "3, 5-7".
function writePagesBox(pages) {
  const sortedPages = [...pages].sort((first, second) => first - second);
  const runs = [];
  for (const page of sortedPages) {
    const lastRun = runs.at(-1);
    if (lastRun?.last === page - 1) lastRun.last = page;
    else runs.push({ first: page, last: page });
  }
  pagesBox.value = runs.map(({ first, last }) => (first === last ? first : `${first}-${last}`)).join(", ");
}

function tickTypedPages() {
  const pages = readPagesBox();
  for (const tick of pageTicks) tick.checked = pages.has(Number(tick.value));
}

for (const tick of pageTicks) {
  tick.hidden = false;
  tick.addEventListener("change", () => {
    const pages = readPagesBox();
    if (tick.checked) pages.add(Number(tick.value));
    else pages.delete(Number(tick.value));
    writePagesBox(pages);
  });
}
pagesBox.addEventListener("input", tickTypedPages);
tickTypedPages();
if (byId("search")) searchPages(byId("search"));
