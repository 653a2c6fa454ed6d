"""Fitting a panel into the SabreLite's own tree, for the kernel that Debian ships."""

import gzip
import subprocess

import pytest

import imx6
import qemu
from test_fit import fit_blob, workstation
from waveform import faults, story


@pytest.mark.parametrize("panel, output, clock", [("tcg104", "lvds", "ldb_di0"),
                                                  ("tcg057", "parallel", "ipu1")])
def test_a_plain_fit_enforces_the_whole_datasheet(sabrelite, tmp_path, panel, output, clock):
    new = fit_blob(imx6.vendor_tree(tmp_path / "board.dtb"), panel, "--take-lines", "board.toml")
    board = sabrelite(new, output=output)
    board.write("/etc/panelctl/board.toml", (tmp_path / "board.toml").read_text())
    board.run(f"panelctl probe {panel}")
    board.clear_trace()
    board.run(f"panelctl up {panel} --detach")
    source_mhz = int(board.run(f"cat /sys/kernel/debug/clk/{clock}/clk_rate").out) / 1e6
    clock_mhz = board.json("panelctl measure")["clock_mhz"]
    # The parallel output divides its source by a whole number that is not in the clock tree.
    divider = round(source_mhz / clock_mhz["asked"]) if output == "parallel" else 1
    kernels_mhz = source_mhz / divider
    assert clock_mhz["measured"] == pytest.approx(kernels_mhz, rel=2e-4)
    assert clock_mhz["asked"] == pytest.approx(kernels_mhz, rel=1e-2)
    board.run("panelctl off; panelctl on; panelctl down")
    assert story(board.trace()) == " ".join(2 * ["vdd+ signal+ pwm+ blen+ blen- pwm- signal- vdd-"])
    assert faults(board.trace(), panel) == []


def tree_with_panel_lvds(path):
    """Debian's kernels have no driver for it."""
    imx6.put(imx6.tcg104_tree(path), imx6.PANELS["lvds"][0], "compatible", "panel-lvds")
    return path


def test_the_running_kernel_is_checked_before_the_reboot(sabrelite, tmp_path):
    board = sabrelite(imx6.debian_tree(tmp_path / "board.dtb"))
    board.copy(tree_with_panel_lvds(tmp_path / "lvds.dtb"))
    for without in ("", "/boot/config-*"):  # The list of modules is enough.
        board.run(f"rm -f {without}")
        said = board.run("panelctl probe --tree lvds.dtb --kernel /", status=2).out
        assert "/panel-lvds0" in said and "CONFIG_DRM_PANEL_LVDS" in said
        board.run("""panelctl export tcg104 --format dtb --tree lvds.dtb -o new.dtb --kernel /
                     panelctl probe --tree new.dtb --kernel /""")
    said = board.run("panelctl probe --tree new.dtb --kernel /dev", status=2).err
    assert "/dev does not say which drivers a kernel has" in said


@pytest.mark.sabrelite
@pytest.mark.parametrize("kind", ["root", "modules", "config", "gzip"])
def test_each_kind_of_path_shows_that_panel_lvds_is_missing(tmp_path, kind):
    root = qemu.Target.from_environment("SABRELITE").kernel
    config = next(root.glob("boot/config-*"))
    (tmp_path / "config.gz").write_bytes(gzip.compress(config.read_bytes()))
    path = {"root": root, "modules": next(root.glob("lib/modules/*")), "config": config,
            "gzip": tmp_path / "config.gz"}[kind]

    def probe(tree):
        return subprocess.run(["panelctl", "probe", "--tree", tree, "--kernel", path],
                              env=workstation(), capture_output=True, text=True)

    old = tree_with_panel_lvds(tmp_path / "lvds.dtb")
    assert probe(old).returncode == 2 and "needs CONFIG_DRM_PANEL_LVDS" in probe(old).stdout
    new = fit_blob(old, "tcg104", "--kernel", path)
    assert probe(new).returncode == 0 and "CONFIG_DRM_PANEL_SIMPLE" in probe(new).stdout
