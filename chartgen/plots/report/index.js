// Sorts the table of wells by the heading that is clicked. Empty cells come last.
const table = document.getElementById("wells");
const headings = [...table.tHead.rows[0].cells];

headings.forEach((heading, column) => {
  heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const compare = (first, second) => {
      const [a, b] = [first, second].map((row) => row.cells[column].textContent);
      if (!a || !b) return !a - !b;
      const isNumber = first.cells[column].className === "number";
      return sign * (isNumber ? a - b : a.localeCompare(b, undefined, { numeric: true }));
    };
    table.tBodies[0].append(...[...table.tBodies[0].rows].sort(compare));
  });
});
