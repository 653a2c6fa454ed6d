"""Device trees for the ARM board as vendors write them: the kernel owns the panel."""

SVGA = (40_000_000, 800, 64, 64, 128, 600, 7, 7, 14)
LEVELS = "brightness-levels = <0 100>; num-interpolated-steps = <100>;" \
         "default-brightness-level = <80>;"
PORT = "port { panel_in: endpoint { remote-endpoint = <&clcd_pads_ct>; }; };"
LINK = "&clcd_pads_ct { remote-endpoint = <&panel_in>; };"
SUPPLY = """
lcd_vdd: lcd-vdd {
    compatible = "regulator-fixed";
    regulator-name = "lcd-3v3";
    regulator-min-microvolt = <3300000>;
    regulator-max-microvolt = <3300000>;
    gpio = <&lcd_gpio 0 0>;
    enable-active-high;
};"""


def timing(values):
    names = ("clock-frequency hactive hfront-porch hsync-len hback-porch "
             "vactive vfront-porch vsync-len vback-porch").split()
    cells = " ".join(f"{name} = <{value}>;" for name, value in zip(names, values))
    return f"panel-timing {{ {cells} hsync-active = <0>; vsync-active = <0>; }};"


def bare_panel(values):
    """A connector and no more, for a panel whose lines are all ours."""
    return f"""/ {{ panel {{ compatible = "vendor,glass", "panel-lvds"; data-mapping = "jeida-18";
                            width-mm = <50>; height-mm = <50>; {timing(values)} {PORT} }}; }};
               {LINK}"""


def tree(driver="panel-lvds", levels=LEVELS, period_ns=5_000_000):
    mapping = 'data-mapping = "vesa-24";' if driver == "panel-lvds" else ""
    return f"""/ {{
        {SUPPLY}
        backlight: backlight {{
            compatible = "pwm-backlight";
            pwms = <&lcd_pwm 0 {period_ns} 0>;
            enable-gpios = <&lcd_gpio 1 0>;
            {levels}
        }};
        panel {{
            compatible = "vendor,glass", "{driver}";
            power-supply = <&lcd_vdd>;
            backlight = <&backlight>;
            width-mm = <211>;
            height-mm = <158>;
            {mapping} {timing(SVGA)} {PORT}
        }};
    }};
    {LINK}"""
