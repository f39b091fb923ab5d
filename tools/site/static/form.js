// Keeps the design check's form in this browser, and gives its parts their roles.
// Python runs in a worker, which has no localStorage, so the form hands its work to the page.
(() => {
  const forms = new WeakMap();
  const UNKEPT =
    "This browser cannot keep your work: it is too large, or storage is switched off. " +
    "Download the case and its files before you leave the page.";
  let ids = 0;

  function read(key) {
    try {
      return localStorage.getItem(key) ?? "";
    } catch {
      return "";
    }
  }

  /** Whether it was kept. If not, no older copy is left to pass for it. */
  function write(key, value) {
    try {
      localStorage.removeItem(key);
      if (value) localStorage.setItem(key, value);
      return true;
    } catch {
      return !value;
    }
  }

  /** Hand back what was kept, and from then on note each keystroke that Python has yet to see. */
  function open(form, kept, box) {
    const key = `pile-form ${location.pathname} ${kept.dataset.case}`;
    const state = { key, work: kept.dataset.work, notice: document.createElement("div") };
    state.notice.role = "alert";
    form.before(state.notice);
    const typing = read(`${key} typing`);
    if (read(key) || typing) {
      const [name, ...lines] = typing.split("\n");
      box.value = JSON.stringify([read(key), name, lines.join("\n")]);
      box.dispatchEvent(new Event("change", { bubbles: true }));
    }
    form.addEventListener("input", ({ target }) => {
      const name = target.closest("[class*=pile-key-]")?.className.match(/pile-key-(\S+)/)[1];
      if (!name) return;
      state.typing = target;
      write(`${key} typing`, `${name}\n${target.value}`);
    });
    forms.set(form, state);
    return state;
  }

  function keep(state, work) {
    if (work === state.work) return;
    state.work = work;
    const fits = work !== "too large";
    const kept = write(state.key, fits ? work : "") && fits;
    if (!kept || state.typing !== document.activeElement) write(`${state.key} typing`, "");
    state.notice.className = kept ? "" : "pile-notice";
    state.notice.textContent = kept ? "" : UNKEPT;
  }

  function describe(form) {
    for (const field of form.querySelectorAll(".pile-form-field")) {
      const control = field.querySelector("input, select");
      const note = field.querySelector(".widget-html");
      if (!control || !note) continue;
      control.setAttribute("aria-describedby", (note.id ||= `pile-form-note-${++ids}`));
      control.ariaInvalid = Boolean(note.querySelector(".pile-form-fault"));
    }
    for (const tab of form.querySelectorAll(".pile-form-tabs button")) {
      tab.ariaCurrent = tab.matches(".pile-form-current");
    }
    for (const status of form.querySelectorAll(".pile-form-status")) status.ariaLive = "polite";
  }

  function update(changes) {
    if (changes.every(({ target }) => target.closest(".pile-explorer"))) return;
    for (const form of document.querySelectorAll(".pile-form")) {
      const kept = form.querySelector(".pile-form-kept");
      const box = form.querySelector(".pile-form-restored input");
      if (kept && box) keep(forms.get(form) ?? open(form, kept, box), kept.dataset.work);
      describe(form);
    }
  }

  addEventListener("DOMContentLoaded", () => {
    const article = document.querySelector(".bd-article");
    const changes = { childList: true, subtree: true };
    if (article) new MutationObserver(update).observe(article, changes);
  });
})();
