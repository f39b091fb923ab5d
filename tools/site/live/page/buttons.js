// The only script that a reader's page loads unasked. It adds the buttons, and starts the rest.
(() => {
  const { cells, ...manifest } = JSON.parse(document.getElementById("pile-live").textContent);
  const own = new URL(`${manifest.own}/`, document.currentScript.src);
  const first = [...manifest.core, ...manifest.packages.filter((one) => one.first)];
  const firstSize = first.reduce((sum, file) => sum + file.size, manifest.scripts);

  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  /** A row of buttons, with a sentence and a progress bar beside them. */
  class Bar {
    node = make("div", { className: "pile-bar mathjax_ignore" });
    progress = make("progress", { hidden: true, ariaLabel: "Progress" });
    status = make("span", { role: "status" });

    constructor() {
      this.node.append(this.progress, this.status);
    }

    button(textContent, action) {
      const button = make("button", { type: "button", textContent });
      // A busy button is not `disabled`, which would take the keyboard's focus from it.
      button.onclick = async () => {
        if (button.ariaDisabled) return;
        button.ariaDisabled = "true";
        try {
          await action();
        } catch (error) {
          this.fail(error);
        }
        button.ariaDisabled = null;
      };
      this.progress.before(button);
      return button;
    }

    say(text) {
      this.status.textContent = text;
      this.progress.hidden = true;
      this.node.classList.remove("pile-failed");
    }

    busy(text, fraction) {
      this.say(text);
      this.progress.hidden = false;
      if (fraction === undefined) this.progress.removeAttribute("value");
      else this.progress.value = fraction;
    }

    fail(error) {
      if (error.name === "AbortError") return this.say("Stopped.");
      let advice =
        "Check your connection and try again, or reload the page. If that fails, download " +
        "the notebook and run it in JupyterLab.";
      if (error.inCode) advice = "Download the notebook and run it in JupyterLab.";
      if (location.protocol === "file:") {
        advice = "Open the book through a web server, such as make serve.";
      }
      this.say(`Python could not run here (${error.message}). ${advice}`);
      this.node.classList.add("pile-failed");
    }
  }

  /** One Python, shared by the whole page. */
  class Session {
    waiting = new Map();
    count = 0;

    constructor() {
      this.worker = new Worker(new URL("worker.js", own), { type: "module" });
      this.worker.onerror = () => this.end(new Error("its worker did not load"));
      this.worker.onmessage = ({ data }) => this.receive(data);
      this.worker.postMessage(manifest);
      const style = make("link", { rel: "stylesheet", href: new URL("widgets.css", own) });
      const styled = new Promise((resolve, reject) => {
        style.onload = resolve;
        style.onerror = () => reject(new Error("its styles did not load"));
      });
      document.head.append(style);
      this.manager = Promise.all([load("widgets.js"), styled]).then(
        ([{ Manager }]) => new Manager((message, element) => this.tell(message, element)),
      );
      this.manager.catch((error) => this.end(error));
    }

    receive({ id, outputs, comm, status, fraction, fatal }) {
      if (comm) this.manager.then((manager) => manager.receive(comm), () => {});
      if (status) this.waiting.forEach(({ bar }) => bar?.busy(status, fraction));
      if (fatal) this.end(new Error(fatal));
      this.waiting.get(id)?.resolve(outputs);
      this.waiting.delete(id);
    }

    request(message, bar) {
      const id = `${++this.count}`;
      const done = new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject, bar }));
      if (this.ended) this.waiting.get(id).reject(this.ended);
      else this.worker.postMessage({ id, ...message });
      return { id, done };
    }

    run(options, bar) {
      return this.request({ call: "run", ...options }, bar).done;
    }

    /** Send a control's message, and mark its cell as busy until Python has answered. */
    tell(message, element) {
      const cell = cells.find((one) => one.node?.contains(element ?? null));
      const { id, done } = this.request({ call: "tell", ...message }, cell?.bar);
      const count = (change) => {
        if (cell) cell.area.ariaBusy = (cell.pending = (cell.pending ?? 0) + change) > 0;
      };
      count(1);
      const sent = performance.now();
      const answered = async (outputs) => {
        // The widgets take their messages in promises, which have all settled by the next task.
        await new Promise((resolve) => setTimeout(resolve));
        await (await this.manager).drawing;
        element?.closest(".pile-explorer")?.setAttribute("data-redraw", performance.now() - sent);
        const fault = outputs.map((one) => one.error ?? one.stderr).findLast(Boolean);
        cell?.bar.say(fault ? `That did not work: ${lastLine(fault)}` : "");
      };
      const settled = done.then(answered, (error) => cell?.bar.fail(error));
      return { id, done: settled.then(() => count(-1)) };
    }

    async show(cell, outputs) {
      const manager = await this.manager;
      if (this.ended) throw this.ended;
      cell.area.hidden = false;
      await manager.show(cell.area, outputs);
      if (cell.button) cell.button.hidden = true;
      // Values that the reader has written in the code take the place of those in the address.
      const edited = cell.editor && cell.editor.state.doc.toString() !== cell.source;
      if (edited && cell.name) record(cell, "");
      follow(cell);
    }

    /** Stop Python. Controls would now be dead, so their still figures come back. */
    end(error) {
      if (this.ended) return;
      this.ended = error;
      this.worker.terminate();
      this.waiting.forEach(({ reject }) => reject(error));
      session = undefined;
      for (const cell of cells.filter((one) => one.area?.querySelector(".jupyter-widgets"))) {
        cell.area.replaceChildren(...cell.still);
      }
      cells.forEach((cell) => cell.button && (cell.button.hidden = false));
      cells.forEach(follow);
    }
  }

  let session;
  const python = () => (session ??= new Session());
  const stop = () => session?.end(new DOMException("stopped", "AbortError"));
  const lastLine = (text) => text.trim().split("\n").pop();

  // A browser remembers a failed import, so a second try needs a new address.
  let failures = 0;
  const load = (name) =>
    import(new URL(failures ? `${name}?try=${failures}` : name, own)).catch(() => {
      failures += 1;
      throw new Error(`${name} did not load`);
    });

  // An explorer's settings stand in the address as ?figure-5-8.stroke=0.5&figure-5-8.units=US.
  const SETTING = /^((?:figure|table|cell)-[\d-]+)\.(.*)$/s;
  const settingsBox = (cell) => cell.area?.querySelector(".pile-settings input");

  /** What the address holds for a cell, in the form that Python reads. */
  function linked(cell) {
    const found = new URLSearchParams();
    for (const [key, value] of new URLSearchParams(location.search)) {
      const [, owner, name] = key.match(SETTING) ?? [];
      if (owner && owner === cell.name) found.append(name, value);
    }
    return `${found}`;
  }

  /** Write a cell's settings in the address. Back then leaves the page, and does not undo. */
  function record(cell, settings) {
    const address = new URL(location);
    const query = address.searchParams;
    for (const key of [...query.keys()]) if (key.match(SETTING)?.[1] === cell.name) query.delete(key);
    for (const [name, value] of new URLSearchParams(settings)) {
      query.append(`${cell.name}.${name}`, value);
    }
    if (settings && document.getElementById(cell.name)) address.hash = cell.name;
    if (address.href !== location.href) history.replaceState(history.state, "", address);
  }

  /** Give an explorer the settings in the address, or else say that it does not show them. */
  function follow(cell) {
    if (!cell.caution) return;
    const box = settingsBox(cell);
    const settings = linked(cell);
    cell.caution.hidden = Boolean(box) || !settings;
    if (box && box.value !== settings) {
      box.value = settings;
      box.dispatchEvent(new Event("change", { bubbles: true }));
    }
  }

  function keepSettings(cell) {
    cell.name = cell.area.querySelector(".pile-view[id]")?.id ?? `cell-${cell.index}`;
    cell.caution = make("p", { className: "pile-fault", hidden: true });
    cell.caution.textContent =
      "This link has settings of its own. Until the figure has run, it shows the book's instead.";
    cell.area.before(cell.caution);
    // Some browsers limit how often the address may change, so a drag is recorded at its end.
    let timer;
    const keep = () => {
      clearTimeout(timer);
      if (cell.area.querySelector(".noUi-state-drag, .noUi-active")) timer = setTimeout(keep, 100);
      else if (settingsBox(cell)) record(cell, settingsBox(cell).value);
    };
    cell.area.addEventListener("pile-settings", ({ target }) => {
      if (target.matches(".pile-settings")) setTimeout(keep);
    });
  }

  /** Run each figure for which the address has settings. */
  function openLink() {
    for (const cell of cells) {
      follow(cell);
      if (!cell.caution || cell.caution.hidden) continue;
      cell.node.querySelectorAll("details").forEach((fold) => (fold.open = true));
      if (cell.button.isConnected) cell.button.click();
    }
    const owners = [...new URLSearchParams(location.search).keys()].map((key) => key.match(SETTING));
    const lost = owners.find((one) => one && !cells.some((cell) => cell.name === one[1]));
    if (lost) bar.say(`The link has settings for ${lost[1]}, which has no controls on this page.`);
  }

  async function goLive(cell) {
    cells.forEach((one) => one.button && !one.button.ariaDisabled && one.bar.say(""));
    cell.bar.busy("Running…");
    const running = python();
    const outputs = await running.run({ source: cell.alone, alone: true }, cell.bar);
    const failed = outputs.find((one) => one.error);
    if (failed) {
      const reason = lastLine(failed.error);
      throw Object.assign(new Error(reason), { inCode: !reason.includes("be downloaded") });
    }
    const focused = document.activeElement === cell.button;
    await running.show(cell, outputs);
    cell.bar.say("");
    const control = cell.area.querySelector("select, input, button, .noUi-handle");
    if (focused) control?.focus({ preventScroll: true });
  }

  const size = `${(firstSize / 1e6).toFixed(0)} MB`;
  const cost = `${size} or more`;
  for (const cell of cells) {
    cell.node = document.querySelector(`.pile-cell-${cell.index}`);
    if (cell.hidden || !cell.node) continue;
    cell.area = cell.node.querySelector(".cell_output");
    if (!cell.area) {
      cell.area = make("div", { className: "cell_output docutils container", hidden: true });
      (cell.node.querySelector(".cell_input") ?? cell.node).after(cell.area);
    }
    cell.still = [...cell.area.childNodes];
    cell.bar = new Bar();
    if (cell.alone) {
      cell.area.before(cell.bar.node);
      cell.button = cell.bar.button("Run live", () => goLive(cell));
      const explained = cell === cells.find((one) => one.button); // once is enough
      cell.bar.say(explained ? `Starts Python in this page, a download of ${cost}.` : size);
      keepSettings(cell);
    }
  }

  const bar = new Bar();
  bar.node.classList.add("pile-chapter");
  document.querySelector(".bd-article h1").after(bar.node);
  const edit = bar.button("Edit this chapter", async () => {
    (await load("editor.js")).edit({ cells, bar, python, stop });
    edit.remove();
    bar.say(`Shift+Enter runs a cell. Python is a download of ${cost}.`);
  });

  openLink();
  addEventListener("popstate", openLink);
})();
