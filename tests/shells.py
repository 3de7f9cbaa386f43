"""What the shells that are at hand make of printed commands."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

OURS = "python -m runner"
ECHO = """
import json, sys
with open("heard.txt", "a") as file:
    print(json.dumps(sys.argv[1:]), file=file)
"""
QUIET = {"POWERSHELL_TELEMETRY_OPTOUT": "1", "POWERSHELL_UPDATECHECK": "Off"}


def _script(name, start, program, lines, folder, encoding="utf-8"):
    Path(folder, name).write_text("\n".join([start, *lines, ""]), encoding)
    return subprocess.run([*program, name], cwd=folder, env=_environment(), capture_output=True)


def _cmd(lines, folder):
    for line in lines:
        ran = subprocess.run(line, shell=True, cwd=folder, env=_environment(), capture_output=True)
    return ran


def _environment():
    """Our Python is first on the path, and the variables that the tests name have values."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return os.environ | QUIET | {"PATH": path, "x": "expanded"}


def _powershell(program, start=""):
    options = ["-NoProfile", "-ExecutionPolicy", "Bypass", "-File"]
    return partial(_script, "lines.ps1", start, [program, *options], encoding="utf-8-sig")


SHELLS = {}
if sys.platform == "win32":
    SHELLS["cmd"] = _cmd
    if "WINEPREFIX" not in os.environ:  # Wine has only a stub of that name
        SHELLS["powershell"] = _powershell("powershell")
else:
    SHELLS["sh"] = partial(_script, "lines.sh", "", ["sh"])
    SHELLS["bash"] = partial(_script, "lines.sh", "set -o history -H", ["bash"])  # as when typed
    if shutil.which("zsh"):
        SHELLS["zsh"] = partial(_script, "lines.sh", "", ["zsh", "-f"])
if shutil.which("pwsh"):
    SHELLS["pwsh"] = _powershell("pwsh")
    SHELLS["pwsh as 5.1"] = _powershell("pwsh", "$PSNativeCommandArgumentPassing = 'Legacy'")


def arguments_of(commands, shell):
    """For each command, the arguments that sthts would get."""
    assert all(command.startswith(OURS) for command in commands)
    lines = [command.replace(OURS, "python -S echo.py", 1) for command in commands]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "echo.py").write_text(ECHO)
        Path(folder, "heard.txt").touch()
        ran = SHELLS[shell](lines, folder)
        heard = Path(folder, "heard.txt").read_text().splitlines()
    assert len(heard) == len(commands), ran.stderr
    return [json.loads(line) for line in heard]


def typed(command):
    """The arguments that this system's usual shell gives sthts."""
    return arguments_of([command.strip()], "cmd" if sys.platform == "win32" else "sh")[0]
