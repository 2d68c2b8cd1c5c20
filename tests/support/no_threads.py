"""A plugin for pytest: the notebooks run with threads and processes refused, as in a browser."""

from pathlib import Path

import pytest

REFUSE = "__import__('runpy').run_path({!a})['refuse']()"


def refuse():
    """From now on, raise Pyodide's errors. The kernel's own threads have started already."""
    import multiprocessing.process
    import os
    import subprocess
    import threading

    import matplotlib.font_manager  # noqa: F401  It may need both to list the fonts, once.
    import zmq.utils.garbage

    zmq.utils.garbage.gc.start()  # The kernel needs this thread for a large message.

    def no_thread(*_, **__):
        raise RuntimeError("can't start new thread")

    def no_process(*_, **__):
        raise OSError(138, "emscripten does not support processes.")

    threading.Thread.start = no_thread
    multiprocessing.process.BaseProcess.start = no_process  # loky's processes are of this kind.
    subprocess.Popen._execute_child = os.fork = os.system = no_process


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_call(item):
    """Before the first cell that nbval runs in a notebook."""
    notebook = item.parent
    if item.path.suffix == ".ipynb" and not hasattr(notebook, "has_no_threads"):
        notebook.has_no_threads = True
        source = REFUSE.format(str(Path(__file__).resolve()))
        reply = notebook.kernel.kc.execute_interactive(source, silent=True, timeout=300)
        assert reply["content"]["status"] == "ok", reply["content"]
