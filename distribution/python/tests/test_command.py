import os
import subprocess
import sys

import medley


def python(*arguments):
    path = os.path.dirname(os.path.dirname(medley.__file__))
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True,
                          env={**os.environ, "PYTHONPATH": path})


def test_the_module_is_the_command_line_with_its_exit_status():
    done = python("-m", "medley", "run", "no such.yaml")
    assert (done.returncode, done.stderr) == (2, "no such.yaml: no such file\n")


def test_the_command_line_does_not_wait_for_numpy():
    done = python("-c", "import sys, medley.__main__; print('numpy' in sys.modules)")
    assert done.stdout == "False\n"


def test_every_exported_name_is_there():
    assert all(getattr(medley, name) and name in dir(medley) for name in medley.__all__)
    assert not hasattr(medley, "Path")
