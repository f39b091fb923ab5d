// Marks whatever is wider than the page, so that a cut equation or table never looks complete.
(() => {
  const WIDE =
    "div.math, div.output, .pst-scrollable-table-container, pre, div[style*='overflow']";
  const SMALLEST = 0.8; // an equation may shrink this far to fit; a wider one scrolls
  const watched = new WeakSet();

  function shrink(box) {
    if (!box.matches("div.math, .pile-equation > div")) return;
    box.style.fontSize = "";
    const fit = box.clientWidth / box.scrollWidth;
    if (fit < 1 && fit > SMALLEST) box.style.fontSize = `${Math.floor(100 * fit) - 1}%`;
  }

  function fade(box) {
    const left = box.scrollLeft > 1;
    const right = box.scrollLeft + box.clientWidth < box.scrollWidth - 1;
    box.classList.toggle("pile-more-left", left);
    box.classList.toggle("pile-more-right", right);
    return left || right;
  }

  function mark(box) {
    shrink(box);
    const scrolls = fade(box);
    const hint = box.previousElementSibling?.closest(".pile-hint");
    if (scrolls && !hint) {
      box.insertAdjacentHTML("beforebegin", '<div class="pile-hint" aria-hidden="true"></div>');
      box.tabIndex = 0; // so that the arrow keys can scroll it
    } else if (hint && !scrolls) {
      hint.remove();
      box.removeAttribute("tabindex");
    }
  }

  // Marking changes sizes, so it waits for the next frame and is not done in the observer.
  const waiting = new Set();
  function queue(box) {
    if (!waiting.size) requestAnimationFrame(() => (waiting.forEach(mark), waiting.clear()));
    waiting.add(box);
  }
  const sizes = new ResizeObserver((all) => all.forEach(({ target }) => queue(target)));

  /** Only what is new is searched: the whole page would cost each redraw several milliseconds. */
  function watch(node) {
    for (const box of [...(node.matches(WIDE) ? [node] : []), ...node.querySelectorAll(WIDE)]) {
      if (watched.has(box)) continue;
      watched.add(box);
      sizes.observe(box);
      box.addEventListener("scroll", () => fade(box), { passive: true });
    }
  }

  addEventListener("DOMContentLoaded", () => {
    const article = document.querySelector(".bd-article");
    if (!article) return;
    watch(article);
    new MutationObserver((changes) => {
      const added = changes.flatMap(({ addedNodes }) => [...addedNodes]);
      added.filter((node) => node instanceof Element).forEach(watch);
      const boxes = changes.map(({ target }) => target.closest(WIDE));
      boxes.filter((box) => watched.has(box)).forEach(queue);
    }).observe(article, { childList: true, subtree: true });
  });
})();
