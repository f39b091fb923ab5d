// Downloads and starts Pyodide off the page's thread, then passes requests to kernel.py.

const root = new URL("..", import.meta.url);
const address = (path) => new URL(path, root).href;
const report = (status, fraction) => postMessage({ status, fraction });
const megabytes = (bytes) => (bytes / 1e6).toFixed(0);

/** Start fetching all the files. Returns a promise of the bytes of each, by its address. */
function download(files, scripts) {
  const total = files.reduce((sum, file) => sum + file.size, scripts);
  let done = scripts;
  let shown;
  async function one({ path, size }) {
    const response = await fetch(address(path));
    if (!response.ok) throw new Error(`${path} gave status ${response.status}`);
    const bytes = new Uint8Array(size);
    const reader = response.body.getReader();
    let filled = 0;
    for (let chunk; (chunk = (await reader.read()).value); filled += chunk.length) {
      bytes.set(chunk, filled);
      done += chunk.length;
      const status = `Downloading Python: ${megabytes(done)} of ${megabytes(total)} MB`;
      if (status !== shown) report((shown = status), done / total);
    }
    if (filled !== size) throw new Error(`${path} arrived incomplete`);
    return bytes;
  }
  return Promise.all(files.map(async (file) => [address(file.path), await one(file)]));
}

/** Fetch a package in the middle of an import, which cannot wait for a promise. */
function downloadNow({ name, path, size }) {
  report(`Downloading ${name}: ${(size / 1e6).toFixed(1)} MB`);
  const request = new XMLHttpRequest();
  request.open("GET", address(path), false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    return undefined;
  }
  report("Running…");
  return request.response?.byteLength === size ? new Uint8Array(request.response) : undefined;
}

const HELD = 40; // images. One that the page has already loaded outlives its address.
const held = new Map();

/** An address for a bitmap of Python's. The same picture, which has the same key, keeps it. */
function hold(image, key) {
  let url = held.get(key);
  if (!url) {
    const buffer = image.getBuffer();
    url = URL.createObjectURL(new Blob([buffer.data], { type: "image/bmp" }));
    buffer.release();
  }
  held.delete(key);
  held.set(key, url);
  if (held.size > HELD) {
    const [[oldest, stale]] = held;
    URL.revokeObjectURL(stale);
    held.delete(oldest);
  }
  return url;
}

async function start({ python, own, core, scripts, packages }) {
  const [fetched, { loadPyodide }] = await Promise.all([
    download([...core, ...packages.filter((one) => one.first)], scripts),
    import(address(`${python}/pyodide.js`)),
    import(address(`${python}/pyodide.asm.js`)),
  ]);
  report("Starting Python…");
  // Pyodide gets the bytes that we already hold. It would hang, not fail, on a bad download.
  const files = new Map(fetched);
  const ordinary = fetch;
  const headers = { "Content-Type": "application/wasm" };
  self.fetch = async (url, options) =>
    files.has(`${url}`) ? new Response(files.get(`${url}`), { headers }) : ordinary(url, options);
  if (!WebAssembly.validate(files.get(address(`${python}/pyodide.asm.wasm`)))) {
    throw new Error("this browser cannot run Pyodide");
  }
  const pyodide = await loadPyodide({ indexURL: address(`${python}/`) });
  pyodide.FS.writeFile("/home/pyodide/_kernel.py", files.get(address(`${own}/kernel.py`)));
  return pyodide.pyimport("_kernel").start(JSON.stringify(packages), {
    obtain: (path) =>
      files.get(address(path)) ?? downloadNow(packages.find((one) => one.path === path)),
    hold,
    post: (text) => postMessage({ comm: text }),
    // Pyodide's own loader is asynchronous, and links all 110 parts of SciPy, used or not. This
    // links one shared library, under the bare name by which compiled modules ask for it.
    link(path) {
      const fs = { findObject: () => true, readFile: () => pyodide.FS.readFile(path) };
      const flags = { nodelete: true, allowUndefined: true, fs };
      pyodide._module.loadDynamicLibrary(path.split("/").pop(), flags, {});
    },
  });
}

let started;
onmessage = async ({ data }) => {
  try {
    if (!started) return await (started = start(data));
    const kernel = await started;
    postMessage({ id: data.id, outputs: JSON.parse(kernel.handle(JSON.stringify(data))) });
    kernel.idle();
  } catch (error) {
    postMessage({ fatal: error.message ?? `${error}` });
  }
};
