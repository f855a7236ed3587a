// Python, off the page's thread. It answers one message at a time; host.py says what they mean.

/** @type {any} */ let pyodide;
/** @type {(message: string, content?: unknown) => any} */ let answer;
/** @type {string[]} */ let shipped = [];
const quietly = { messageCallback() {}, errorCallback() {} };

const report = (/** @type {number | undefined} */ share) => share && postMessage({ working: share });

/** @param {string} name */
async function archive(name) {
  const response = await fetch(new URL(`${name}.zip`, import.meta.url));
  if (!response.ok) throw new Error(`${name}.zip: ${response.status}`);
  return response.arrayBuffer();
}

/** @param {ArrayBuffer} zip */
function install(zip) {
  pyodide.unpackArchive(zip, "zip", { extractDir: pyodide.runPython("import site; site.getsitepackages()[0]") });
  pyodide.runPython("import importlib; importlib.invalidate_caches()");
}

/** @param {string} address of Pyodide's main script */
async function start(address) {
  const indexURL = new URL(".", address).href;
  const load = async () => (await import(address)).loadPyodide({ indexURL, packages: ["numpy"], stdout() {} });
  // Pyodide only logs a failure to fetch its WebAssembly, and then waits for ever.
  const reached = fetch(`${indexURL}pyodide.asm.wasm`, { method: "HEAD" }).then((response) => {
    if (!response.ok) throw new Error(`pyodide.asm.wasm: ${response.status}`);
  });
  const [loaded, kmlearn, files] = await Promise.all([load(), archive("kmlearn"), archive("files"), reached]);
  pyodide = loaded;
  pyodide.setStdin({ error: true });
  install(kmlearn);
  pyodide.unpackArchive(files, "zip");
  answer = pyodide.pyimport("kmlearn.web.host").Host(report, ".").answer;
}

/** Download and install a module. The result says whether that was possible. @param {string} module */
async function fetchModule(module) {
  postMessage({ fetching: module });
  if (shipped.includes(module)) install(await archive(module));
  else if (!(await pyodide.loadPackagesFromImports(`import ${module}`, quietly)).length) return false;
  return true;
}

/** @param {{file?: Blob, code?: string, modules?: string[]}} message */
async function reply({ file, modules = [], ...message }) {
  const content = file && pyodide.toPy(new Uint8Array(await file.arrayBuffer()));
  // The modules that the code is known to need are fetched first, so that it seldom has to be run twice.
  const imports = [...(message.code?.matchAll(/^\s*(?:import|from) +(\w+)/gm) ?? [])].map((found) => found[1]);
  for (const module of [...modules, ...imports]) {
    if (!pyodide.pyimport("importlib.util").find_spec(module)) await fetchModule(module);
  }
  for (const tried = new Set(); ; ) {
    const bytes = answer(JSON.stringify(message), content);
    const result = JSON.parse(new TextDecoder().decode(bytes.toJs()));
    bytes.destroy();
    const module = result.missing?.split(".")[0];
    if (!module || tried.has(module) || !(await fetchModule(module))) {
      content?.destroy();
      return result;
    }
    tried.add(module);
  }
}

addEventListener("message", async ({ data }) => {
  try {
    shipped = data.shipped ?? shipped;
    postMessage({ reply: data.pyodide ? await start(data.pyodide).then(() => ({})) : await reply(data) });
  } catch (error) {
    const cause = String(error).trim().split("\n").at(-1);
    const fatal = Boolean(data.pyodide || Object(error).pyodide_fatal_error);
    postMessage({ reply: { problem: `Python could not do that. It reported this error: ${cause}`, fatal } });
  }
});
