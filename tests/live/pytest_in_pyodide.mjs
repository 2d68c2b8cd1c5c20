// Run pytest in Pyodide, on this checkout, with the wheels of a folder installed:
// node pytest_in_pyodide.mjs PYODIDE_FOLDER WHEELS_FOLDER ARGUMENTS...
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const [folder, wheels, ...options] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(resolve(folder, "pyodide.mjs")));
const paths = readdirSync(wheels).map((name) => resolve(wheels, name));
const pyodide = await loadPyodide({ packages: ["numpy", "contourpy", "ipython", ...paths] });
pyodide.mountNodeFS("/checkout", fileURLToPath(new URL("../..", import.meta.url)));
pyodide.mountNodeFS("/pytest", resolve(folder, "pytest"));
pyodide.globals.set("options", pyodide.toPy(options));
process.exitCode = pyodide.runPython(`
import glob, os, sys
sys.dont_write_bytecode = True
sys.path[:0] = ["/checkout", *glob.glob("/pytest/*.whl")]
os.chdir("/checkout")
import numpy, pytest
print("An integer has", numpy.iinfo(int).bits, "bits.")
plugins = ["-p", "no:cacheprovider", "-p", "no:faulthandler", "-p", "no_scipy"]
int(pytest.main(["-o", "addopts=", *plugins, *options]))
`);
