"""Device trees for the SabreLite. Each function writes the blob `path`, and returns that path."""

import shutil
import subprocess

import qemu

GPIO = "/soc/bus@2000000/gpio@209c000"
PANELS = {"lvds": ("/panel-lvds0", "/backlight-lvds"), "parallel": ("/panel-lcd", "/backlight-lcd")}

# For tcg104_tree().
BOARD_FILE = """\
format = 1
display.connector = "LVDS-1"
power.vdd = "209c000.gpio:{vdd}"
backlight = {{ blen = "209c000.gpio:{blen}", pwm = "208c000.pwm:0" }}
""".format(**qemu.SABRELITE_LINES["lvds"])


def get(path, node, name):
    """The cells of a property."""
    return [int(cell) for cell in
            subprocess.check_output(["fdtget", "-tu", path, node, name]).split()]


def put(path, node, name, *values):
    """Sets a property to cells or to strings. The node is made if it is missing."""
    kind = "-ts" if values and isinstance(values[0], str) else "-tu"
    subprocess.run(["fdtput", "-p", kind, path, node, name, *map(str, values)], check=True)


def delete(path, node, name=None):
    """Deletes a property, or else the node."""
    subprocess.run(["fdtput", *(("-d", path, node, name) if name else ("-r", path, node))],
                   check=True)


def debian_tree(path):
    """The tree that Debian ships, without the hardware that QEMU lacks."""
    kernel = qemu.Target.from_environment("SABRELITE").kernel
    shutil.copy(next(kernel.glob("usr/lib/linux-image-*/imx6q-sabrelite.dtb")), path)
    put(path, "/soc/hdmi@120000", "status", "disabled")
    put(path, "/soc/ipu@2400000", "reg", qemu.SabreLite.IPU, 0x400000)  # Spare RAM stands in.
    delete(path, "/soc/timer@a00600")  # It runs at the wrong rate under QEMU.
    return path


def vendor_tree(path):
    """Debian's tree, where each panel also has a switched supply and a backlight enable line."""
    debian_tree(path)
    [chip] = get(path, GPIO, "phandle")
    for phandle, (output, (panel, backlight)) in enumerate(PANELS.items(), 0x1000):
        lines = qemu.SABRELITE_LINES[output]
        supply = f"/regulator-{output}"
        put(path, supply, "compatible", "regulator-fixed")
        put(path, supply, "regulator-name", f"{output}-3v3")
        put(path, supply, "regulator-min-microvolt", 3_300_000)
        put(path, supply, "regulator-max-microvolt", 3_300_000)
        put(path, supply, "gpio", chip, lines["vdd"], 0)
        put(path, supply, "enable-active-high")
        put(path, supply, "phandle", phandle)
        put(path, panel, "power-supply", phandle)
        put(path, backlight, "enable-gpios", chip, lines["blen"], 0)
    return path


def tcg104_tree(path):
    """Debian's tree with tcg104 on the LVDS output, written without `panelctl export`. The kernel
    owns none of the panel's power, so BOARD_FILE can name all of it."""
    debian_tree(path)
    panel, backlight = PANELS["lvds"]
    delete(path, backlight)
    delete(path, panel, "backlight")
    put(path, panel, "compatible", "kyo,tcg104", "panel-dpi")
    for name, value in {"clock-frequency": 40_000_000, "hactive": 800, "hfront-porch": 64,
                        "hsync-len": 64, "hback-porch": 128, "vactive": 600, "vfront-porch": 7,
                        "vsync-len": 7, "vback-porch": 14}.items():
        put(path, f"{panel}/panel-timing", name, value)
    put(path, "/ldb/lvds-channel@0", "fsl,data-mapping", "spwg")
    put(path, "/ldb/lvds-channel@0", "fsl,data-width", 24)

    clocks = "/soc/bus@2000000/clock-controller@20c4000"
    pll3_usb_otg, pll5_video_div = 172, 195
    put(path, clocks, "assigned-clock-parents",
        *(pll5_video_div if cell == pll3_usb_otg else cell
          for cell in get(path, clocks, "assigned-clock-parents")))
    return path
