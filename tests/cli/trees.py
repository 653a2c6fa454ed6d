"""The trees in tests/data/trees, compiled and read back by dtc's own tools."""

import subprocess
from pathlib import Path

TREES = Path(__file__).parents[1] / "data/trees"


def source(name, more=""):
    """One text, as the kernel's build would give it to dtc."""
    return subprocess.check_output(["cpp", "-P", "-undef", "-x", "assembler-with-cpp", "-"],
                                   input=f'#include "{TREES / name}"\n{more}\n', text=True)


def blob(cli, text, name="board.dtb", *options):
    subprocess.run(["dtc", "-q", *options, "-O", "dtb", "-o", cli.folder / name], input=text,
                   text=True, check=True)
    return cli.folder / name


def get(file, node, name):
    """A property's value, or None."""
    result = subprocess.run(["fdtget", file, node, name], capture_output=True, text=True)
    return result.stdout.strip() if result.returncode == 0 else None


def children(file, node):
    return subprocess.check_output(["fdtget", "-l", file, node], text=True).split()


def linked(file, one, other):
    return all(get(file, a, "remote-endpoint") == (get(file, b, "phandle") or "none")
               for a, b in ((one, other), (other, one)))


def unpack(file, folder, node="/"):
    """Lays a blob out as sysfs does."""
    def listed(*words):
        return subprocess.check_output(["fdtget", *words], text=True).split()

    folder.mkdir()
    for name in listed("-p", file, node):
        (folder / name).write_bytes(bytes(map(int, listed("-t", "bu", file, node, name))))
    for name in listed("-l", file, node):
        unpack(file, folder / name, f"{node.rstrip('/')}/{name}")
    return folder
