"""Runs the real binary, named by $PANELCTL, with folders of its own for each test."""

import json
import os
import resource
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class Cli:
    def __init__(self, folder, runtime):
        self.binary = os.path.abspath(os.environ.get("PANELCTL", ROOT / "build/panelctl"))
        self.root = ROOT
        self.folder = folder
        self.runtime = runtime
        self.children = []
        self.env = {
            **os.environ,
            "PANELCTL_RUNTIME_DIR": str(runtime),
            "PANELCTL_STATE_DIR": str(folder / "state"),
            "PANELCTL_CONFIG_DIR": str(folder / "etc"),
        }

    def __call__(self, *words, status=0, **options):
        """Runs one command in the test's folder and checks its exit status."""
        options = {"capture_output": True, "text": True, "timeout": 60, "env": self.env, **options}
        result = subprocess.run([self.binary, *map(str, words)], cwd=self.folder, **options)
        assert result.returncode == status, result.stderr
        return result

    def json(self, *words, **options):
        return json.loads(self(*words, "--json", **options).stdout)

    def start(self, *words, **options):
        """Starts a command in the background. It is ended with the test."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True,
                   "env": self.env, **options}
        child = subprocess.Popen([self.binary, *map(str, words)], cwd=self.folder, **options)
        self.children.append(child)
        return child

    def memory_cap(self):
        """Options that run a command in 256 MB. AddressSanitizer cannot start in that."""
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (256 << 20, 256 << 20))

        return {} if b"__asan_init" in Path(self.binary).read_bytes() else {"preexec_fn": cap}

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def finish(self):
        for child in self.children:
            child.terminate()
            child.wait(timeout=30)
        for socket in self.runtime.glob("*.sock"):
            subprocess.run([self.binary, "down", "--force", "--name", socket.stem], env=self.env,
                           capture_output=True, timeout=30)


@pytest.fixture
def cli(tmp_path):
    runtime = Path(tempfile.mkdtemp(prefix="panelctl-"))  # A socket's path must be short.
    runner = Cli(tmp_path, runtime)
    yield runner
    runner.finish()
    shutil.rmtree(runtime, ignore_errors=True)
