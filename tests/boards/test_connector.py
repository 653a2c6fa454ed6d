"""Which connector `up` chooses, and what it says when the right one is missing."""

import shutil

import pytest

import imx6
import vendor
from waveform import story

LVDS_PANEL, LVDS_BACKLIGHT = imx6.PANELS["lvds"]
PARALLEL_PANEL, PARALLEL_BACKLIGHT = imx6.PANELS["parallel"]
NO_CONNECTOR = imx6.BOARD_FILE.replace('display.connector = "LVDS-1"\n', "")


def with_cards(*connectors):
    """A script that hides the real cards behind one with these connectors, until SHOW_CARDS."""
    return "mount -t tmpfs none /sys/class/drm\n" + "".join(
        f"mkdir -p /sys/class/drm/card0/card0-{name}\n" for name in connectors)


SHOW_CARDS = "umount /sys/class/drm\n"


def checks(board, arguments="tcg104"):
    return board.json(f"panelctl probe {arguments}", status=None)["checks"]


def passed(board):
    return {check["check"] for check in checks(board) if check["result"] == "ok"}


def chosen(board, arguments):
    [display] = [check for check in checks(board, arguments) if check["check"] == "display"]
    return display["message"]


def test_the_link_or_a_path_in_the_tree_chooses_the_connector(sabrelite):
    board = sabrelite()
    board.write("/etc/panelctl/board.toml", NO_CONNECTOR)
    assert board.json("panelctl up tcg104 --for 0")["display"].startswith("LVDS-1")
    assert chosen(board, "tcg057").startswith("DPI-1")
    [timing] = [check for check in checks(board) if check["check"] == "device-tree"]
    assert timing["message"].startswith(f"{LVDS_PANEL}/panel-timing")
    assert '\nconnector = "LVDS-1"' in board.run("panelctl probe --init tcg104").out
    for path in (LVDS_PANEL, "/ldb", "/ldb/lvds-channel@0"):
        assert chosen(board, f"tcg057 --connector {path}").startswith("LVDS-1")
    board.write("/tmp/path.toml", f'format = 1\ndisplay.connector = "{PARALLEL_PANEL}"\n')
    started = board.json("panelctl up --board /tmp/path.toml --for 0")
    assert started["display"].startswith("DPI-1")
    # Both outputs begin at this controller.
    assert chosen(board, "tcg104 --connector /soc/ipu@2400000").startswith("LVDS-1")
    for path in ("/", "/soc", "/no-such-node"):
        error = board.run(f"panelctl up tcg104 --connector {path} --for 0", status=1).err
        assert f'no display matches "{path}"' in error and LVDS_PANEL in error
    assert "more than one connector" in board.run("panelctl up --for 0", status=2).err
    board.run("panelctl up tcg104 --simulate --connector /no-such-node --for 0")

    # As where the LDB's driver lets panel-dpi name the connector.
    board.run(with_cards("DPI-1", "DPI-2"))
    assert chosen(board, "tcg104").startswith("DPI-2")
    assert chosen(board, "tcg057").startswith("DPI-1")


def test_of_two_outputs_with_one_link_the_timing_chooses(sabrelite, tmp_path):
    tree = imx6.tcg104_tree(tmp_path / "two.dtb")
    channel, panel = "/ldb/lvds-channel@1", "/panel-lvds1"
    imx6.put(tree, channel, "status", "okay")
    imx6.put(tree, f"{channel}/port@4", "reg", 4)
    imx6.put(tree, panel, "compatible", "hannstar,hsd100pxn1")
    for node, ours, theirs in ((f"{channel}/port@4", 0x2000, 0x2001),
                               (f"{panel}/port", 0x2001, 0x2000)):
        imx6.put(tree, f"{node}/endpoint", "phandle", ours)
        imx6.put(tree, f"{node}/endpoint", "remote-endpoint", theirs)
    board = sabrelite(tree)
    assert chosen(board, "tcg104").startswith("LVDS-1")
    assert chosen(board, f"tcg104 --connector {panel}").startswith("LVDS-2")
    error = board.run("panelctl up doh274 --for 0", status=2).err
    assert "LVDS-1" in error and "LVDS-2" in error and "DPI-1" not in error


def test_a_driver_that_the_kernel_lacks_is_named(sabrelite, tmp_path):
    tree = imx6.tcg104_tree(tmp_path / "lvds.dtb")
    imx6.put(tree, LVDS_PANEL, "compatible", "kyo,tcg104", "panel-lvds")
    board = sabrelite(tree)
    for command, status in (("up tcg104 --for 0", 1), ("up --for 0", 1), ("probe tcg104", 1),
                            ("probe", 0)):
        result = board.run(f"panelctl {command}", status)
        said = result.out + result.err
        assert f'{LVDS_PANEL} (compatible "kyo,tcg104", "panel-lvds") has no driver' in said
        assert "CONFIG_DRM_PANEL_LVDS, which this kernel lacks" in said
    assert passed(board) == {"mode", "board"}


def test_each_missing_module_is_named_and_hdmi_is_not_taken_meanwhile(sabrelite):
    board = sabrelite(blacklist=["pwm_imx27", "pwm_bl", "panel_simple"])
    board.write("/etc/panelctl/board.toml", NO_CONNECTOR)
    for module, node in (("pwm_imx27", "pwm@2080000"), ("pwm_bl", PARALLEL_BACKLIGHT)):
        error = board.run("panelctl up tcg104 --for 0", status=1).err
        assert f"{node} (compatible" in error and f"`modprobe {module}`" in error
        assert PARALLEL_PANEL not in error  # It only waits for that node.
        board.run(f"modprobe {module}")

    board.clear_trace()
    board.run(with_cards("HDMI-A-1"))
    error = board.run("panelctl up tcg104 --wait 1s --for 0", status=1).err
    assert f"no display has a connector for {LVDS_PANEL}" in error
    assert "`modprobe panel_simple`" in error and "--connector HDMI-A-1" in error
    assert board.trace() == []

    started = board.run(f"""mkdir /sys/class/drm/card0/card0-HDMI-A-2
        panelctl up tcg104 --wait 30s --for 0 & sleep 1
        {SHOW_CARDS} modprobe panel_simple; wait $!""")
    assert "waiting up to 30 s" in started.err and "blen+" in story(board.trace())


@pytest.mark.parametrize("connectors", [["HDMI-A-1"], ["HDMI-A-1", "HDMI-A-2"]])
def test_without_a_tree_hdmi_is_not_taken_while_the_wait_lasts(own_pc, connectors):
    board = own_pc()
    board.run(with_cards(*connectors) + f"""sed -i /^device/d /etc/panelctl/board.toml
        panelctl up tcg104 --wait 60s --for 0 2>log &
        until [ -s log ]; do sleep 0.1; done
        {SHOW_CARDS} wait $!; grep -q 'waiting up to 60 s' log""")
    assert "blen+" in story(board.trace())


def test_a_panel_from_an_overlay_is_found(sabrelite, tmp_path):
    """An overlay changes the tree in sysfs, and not /sys/firmware/fdt. No kernel of the test boards
    can apply one, so each older tree here takes the place of that file."""
    tree = imx6.vendor_tree(tmp_path / "vendor.dtb")
    board = sabrelite(tree)
    edits = {"unchanged": lambda old: None,
             "added": lambda old: imx6.delete(old, LVDS_PANEL),
             "enabled": lambda old: imx6.put(old, LVDS_PANEL, "status", "disabled"),
             "given-a-backlight": lambda old: imx6.delete(old, LVDS_PANEL, "backlight"),
             "given-a-supply": lambda old: imx6.delete(old, LVDS_PANEL, "power-supply"),
             "given-a-period": lambda old: imx6.put(
                 old, LVDS_BACKLIGHT, "pwms", imx6.get(old, LVDS_BACKLIGHT, "pwms")[0], 0, 20_000)}
    for name, edit in edits.items():
        edit(shutil.copy(tree, board.share / f"{name}.dtb"))
        status = board.run(f"""cp /share/{name}.dtb old.dtb; mount --bind old.dtb /sys/firmware/fdt
            panelctl up tcg104 --force --detach --connector {LVDS_PANEL} >/dev/null
            panelctl status; panelctl down; umount /sys/firmware/fdt""").out
        assert "at 200 Hz on /sys/class/backlight/backlight-lvds" in status, name
        assert "lvds-3v3 (the kernel's)" in status, name

    # The overlay's panel has no connector yet, and the other panel's must not be taken for it.
    error = board.run(with_cards("DPI-1") + """mount --bind /share/added.dtb /sys/firmware/fdt
        panelctl up tcg104 --force --for 0""", status=1).err
    assert f"no display has a connector for {LVDS_PANEL}" in error


def test_a_driver_is_named_without_the_kernels_config_or_modules(arm):
    board = arm(vendor.tree().replace('"pwm-backlight"', '"vendor,backlight"'))
    for command in ("up tcg104 --for 0", "probe tcg104"):
        result = board.run(f"panelctl {command}", status=1)
        assert '/backlight (compatible "vendor,backlight") has no driver' in result.out + result.err
    assert passed(board) == {"mode", "board"}
