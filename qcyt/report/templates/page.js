const collator = new Intl.Collator("en", { numeric: true });

// Time-outs and missing values have no number, and sort after those that have.
function compare(one, other, numeric, direction) {
  if (!numeric) return direction * collator.compare(one, other);
  const [a, b] = [one, other].map((text) => parseFloat(text.replace("<", "")));
  if (isNaN(a) || isNaN(b)) return isNaN(a) - isNaN(b);
  return direction * (a - b);
}

function sortBy(heading, body) {
  const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  const numeric = heading.classList.contains("n");
  const text = (row) => row.cells[heading.cellIndex].textContent;
  body.append(...[...body.rows].sort((a, b) => compare(text(a), text(b), numeric, direction)));
}

function filter(query, body, counter) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  let shown = 0;
  for (const row of body.rows) {
    const text = [...row.cells].map((cell) => cell.textContent.toLowerCase()).join(" ");
    row.hidden = !words.every((word) => text.includes(word));
    shown += !row.hidden;
  }
  counter.textContent = words.length ? `${shown} of ${body.rows.length} rows` : "";
}

for (const table of document.querySelectorAll("section table")) {
  const section = table.closest("section");
  const body = table.tBodies[0];
  for (const heading of table.tHead.rows[0].cells) {
    heading.addEventListener("click", () => sortBy(heading, body));
  }
  section.querySelector("input").addEventListener("input", (event) => {
    filter(event.target.value, body, section.querySelector("output"));
  });
}
