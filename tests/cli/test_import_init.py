"""import reads a panel maker's init code, and refuses code whose bytes are not certain."""

import tomllib

import pytest

from test_import import SAMPLES
from test_import_sources import LABELS, Imported, driver, panel_node, refusal, sample
from test_sequences import trace_of

TIMING = SAMPLES / "kmstest.txt"


def steps(result, name="up"):
    """The steps between VDD and the delay before the backlight, or after the backlight's."""
    words = [f"{verb} {what}".replace("send ", "").replace("wait_ms", "wait")
             for step in result.panel["sequence"][name] for verb, what in step.items()]
    return "; ".join(words[1:-2] if name == "up" else words[2:-1])


def with_code(cli, code, timing=None, *words):
    return Imported(cli, timing or TIMING.read_text(), "--init", cli.write("code", code), *words)


def code_refusal(cli, code):
    message = cli("import", TIMING, "--init", cli.write("code", code), "-o", "out.toml", status=2,
                  **cli.memory_cap()).stderr
    assert not (cli.folder / "out.toml").exists()
    return message


CALLS = ("high reset; wait 3; low reset; wait 12; high reset; wait 110; FF 77 01 10; C1 0C 02; "
         "CD 08; 11; wait 125; 29; wait 20; on signal")
RESULTS = {
    "init-calls.txt": (CALLS, "off signal; low reset"),
    "init-script.txt": ("low reset; wait 10; high reset; wait 150; B0 5D; 11; wait 120; 29; "
                        "on signal", "off signal; low reset"),
    "init-rows.txt": ("wait 120; FF 77 12; B9 21 0C; wait 15; 11; wait 100; 29; on signal",
                      "off signal"),
    "init-flags.txt": ("wait 120; C2 31 08; E8 00 0C; wait 90; 11; wait 90; 29; on signal",
                       "off signal"),
    "init-markers.txt": ("low reset; wait 5; high reset; wait 60; B1 4C; 11; wait 135; 29; "
                         "on signal", "28; wait 35; 10; off signal; low reset"),
    "init-words.txt": ("wait 120; FF 98 01; 41 55; 00 23; 11 00; wait 140; 29; wait 140; on signal",
                       "off signal"),
    "init-dbi.txt": ("wait 120; 01; wait 130; B2 0B 00 33; 3A 66; 29; on signal", "off signal"),
    "init-driver.txt": ("low reset; wait 0.02; high reset; wait 115; 11; wait 120; 3A 55; "
                        "B1 48 07; 21; on signal; 29", "28; off signal; 10; wait 5; low reset"),
}


@pytest.mark.parametrize("name", RESULTS)
def test_each_shape_gives_its_steps_however_it_is_saved(cli, name):
    text = sample(name)
    timing = [text, "--select", "example,a"] if name == "init-driver.txt" else []
    for saved in (text, text.replace("\n", "\r\n").encode("utf-16"), text.encode("utf-8-sig"),
                  text.replace("0x", "\033[1;34m0x").replace("\n", "\033[m\n"),
                  text.replace(" ", "\u00a0").replace("\n", "\r").encode("cp1252")):
        result = with_code(cli, saved, *timing)
        assert (steps(result), steps(result, "down")) == RESULTS[name]


def test_a_file_with_timing_and_code_runs_in_the_simulator(cli):
    result = Imported(cli, sample("init-calls.txt"))
    assert result.mode[:3] == (20000, (480, 24, 8, 30), (640, 15, 4, 12))
    assert (steps(result), result.link["type"], result.warnings) == (CALLS, "parallel", [])
    events = trace_of(cli, "./out.toml")["events"]
    assert [event["sent"][:2] for event in events if "sent" in event] == "FF C1 CD 11 29".split()


def test_what_the_code_does_not_say_is_marked_as_assumed(cli):
    result = with_code(cli, "static const row t[] = { {0x11, {0}, 0x80}, {0, {0}, 0xff} };")
    assert result.panel["spi"] == {"words": "9-bit", "mode": 0, "select": "send", "assumed": True}
    assert result.panel["sequence"]["assumed"] == ["up", "down"]
    for remark in ("the table does not say how long to wait",
                   "the code does not wait for the panel to start", "the panel needs no commands"):
        assert f"# assumed: {remark}" in result.text
    assert "# assumed: Delay counts milliseconds" in Imported(cli, sample("init-calls.txt")).text


@pytest.mark.parametrize("code, expected", [
    ("LCD_WR_REG(0x3A); LCD_WR_DATA8(0x66);", "3A 66"),
    ("#define DELAY (0xFFFC)\nrow t[] = { {0x11, 0, {}}, {DELAY, 9, {}} };\nvoid push(row *r) {\n"
     "for (;;) switch (r->cmd) { case DELAY: mdelay(r->n); break; default: put(r); } }\n"
     "void init() { push(t); }", "11; wait 9"),
    ("W_C(0x3A)\nW_D(0x66)\n", "3A 66"),
    ("tft.writeCommand(0x3A); tft.writeData('f');", "3A 66"),
    ("st7701_cmd(dev, 0x3A); st7701_data(dev, 6 << 4 | 6);", "3A 66"),
    ("void on() { WriteComm(0x29); }\nvoid lcd_init(void) { WriteComm(0x11); on(); }", "11; 29"),
    ("#define SEND(c, rest...) mipi_dbi_command(dbi, c, ##rest)\nSEND(0xB2, 1, 2, 3); SEND(0x29);",
     "B2 01 02 03; 29"),
    ("#define SEND(...) mipi_dbi_command(dbi, __VA_ARGS__)\nSEND(0xB2, 1, 2);", "B2 01 02"),
    ("#ifndef LCD_H\n#define LCD_H\n#undef OLD\n#ifdef OLD\nwr_cmd(1);\n#else\nwr_cmd(2);\n#endif\n"
     "#endif", "02"),
    ("wr_cmd(0x11); LCD_CS(1); printf(\"a\"); LCD_CS_LOW; udelay(1500); wr_cmd(0x29);",
     "11; wait 1.5; 29"),
    ("row t[] = { {0x11, {0}, 0}, {0x00, NULL, 0} };\nint rows = ARRAY_SIZE(t);", "11"),
])
def test_usual_spellings(cli, code, expected):
    assert steps(with_code(cli, code)) == f"wait 120; {expected}; on signal"


@pytest.mark.parametrize("low, high", [
    ("digitalWrite(TFT_RST, LOW)", "digitalWrite(TFT_RST, HIGH)"),
    ("HAL_GPIO_WritePin(GPIOB, LCD_RST_Pin, GPIO_PIN_RESET)",
     "HAL_GPIO_WritePin(GPIOB, LCD_RST_Pin, GPIO_PIN_SET)"),
    ("GPIO_ResetBits(GPIOB, RESET_PIN)", "GPIO_SetBits(GPIOB, RESET_PIN)"),
    ("gpio_low(RESET_PIN)", "gpio_set(RESET_PIN)"),
    ("(util.set_reset_pin(0))", "(util.set_reset_pin((1)))"),
    ("LCD_RST = 0", "LCD_RST = 1"),
    ("gpiod_set_value(p->reset, 1)", "gpiod_set_value(p->reset, 0)"),
])
def test_a_reset_pulse_becomes_steps(cli, low, high):
    code = f"#define RESET_PIN 1\n{low}; delay_ms(5); {high}; wr_cmd(0x11);"
    assert steps(with_code(cli, code)) == "low reset; wait 5; high reset; 11; on signal"


def between(statement):
    return f"wr_cmd(0xB0);\n{statement}\nwr_cmd(0x29);"


def table(row, loop=""):
    return f"row t[] = {{ {{0x11, {{0}}, 0}},\n{row} }}; void init() {{ {loop} }}"


@pytest.mark.parametrize("code, message", [
    (between("for (i = 0; i < 3; i++) wr_data(0);"), "code:2: this line has a loop"),
    (between("if (version == 2) wr_data(1);"),
     "code:2: this line has a condition that import cannot"),
    (between("if (busy) return;"), "code:2: this line has a condition"),
    (between("if (big) GAMMA_ON;"), "code:2: this line has a condition"),
    (table("{0x29, {0}, 0}", "for (;;) t[0].cmd = 1;"), "code:2: this line has a loop"),
    (table("{0x29, {0}, 0}", "for (;;) { put(t[n]); put(0); }"), "adds steps of its own"),
    (between("tp_write_cmd(1);"), "code:2: this line sends through a second function"),
    (between("draw_data(1);"), 'code:2: this line has "draw_data"'),
    (between("lcd_pwr_cmd(1);"), 'code:2: this line has "lcd_pwr_cmd"'),
    ("push_rows(gamma);\nwr_cmd(0x29);", 'code:1: this line has "push_rows"'),
    (between("select_page(1);"), 'code:2: this line has "select_page"'),
    (between("Delay 120ms"), 'code:2: this line has "Delay"'),
    (between("P1 = 3;"), 'code:2: this line has "P1"'),
    (between("wr_data(VCOM);"), "code:2: this line uses VCOM, which is not defined"),
    (between("int n = 1; wr_data(++n);"), "code:2: this line changes a variable"),
    (between("int n = 1; load(&n); wr_data(n);"), "uses n, which is known only at run time"),
    (between("wr_data(gamma, 4);"), "code:2: this line does not pass one byte"),
    (between("wr_data16(0x12);"), 'code:2: this line has "wr_data16"'),
    (between("wr_cmd(0xF000);"), "code:2: this line has 0xf000, which is not a byte"),
    (between("delay(5); wr_data(1);"),
     "code:2: this line has data that does not directly follow a command"),
    (between("delay(later);"), "code:2: this line uses later"),
    (between("LCD_RST(0);"), "code:3: this line sends while reset is low"),
    (between("#ifdef BOE\nwr_data(1);\n#endif"), "code:3: this line depends on BOE"),
    ("#if BOE\n#define V 1\n#else\n#define V 2\n#endif\n" + between("wr_data(V);"),
     "code:7: this line depends on BOE"),
    ("#if HAS_LCD\n" + between("") + "\n#endif", "code:2: this line depends on HAS_LCD"),
    ("wr_cmd(0x3A);\nput(0x66);", 'code:2: this line has "put"'),
    ("write_cmd(COLMOD, 0x66);", "code:1: this line does not pass one byte"),
    ("wr_cmd(0x11); wr_cmd(0x29); wr_cmd(0x28);", "ends by switching the display off"),
    ("void init_a() { wr_cmd(1); } void init_b() { wr_cmd(2); }", "sequence: init_a, init_b"),
    ("void init() { wr_cmd(1); } void init() { wr_cmd(2); }", "init is defined more than once"),
    ("void init() {\nwr_cmd(1);", 'code:1: this "{" is never closed'),
    ("def init():\n  wr_cmd(1)\n  for n in gamma:\n    wr_data(n)\n",
     "code:3: this line has a loop"),
    ("def init():\n  wr_cmd(1)\n  time.sleep(5 / 1000)\n", "code:3: this line does not give sleep"),
    ("command 0x11\ncommand 0x3A 0x166", "code:2: this line has 0x166"),
    ("command 0x11\ncommand 0x3A 010", "code:2: this line has an unexpected"),
    ("command 0x11\ncommand 0x00 120", 'code:2: this line has an unexpected'),
    (table("{0xB0, {1}, 2}"), "code:2: this line has a length of 2, but its data has only 1"),
    (table("{0x00, {0x6E}, 0xFF}"), "code:2: this line has a length of 127"),
    (table("{0x29, {0}, 0}",
     "push(t);") + "void push(row *r) {\nspi_write(0x36); for (;;) send(r); }",
     'code:3: this line has "spi_write"'),
    ("void pair(int c) {\nwr_cmd(c); }\nvoid init() { pair(1); }", "code:2: this line uses c"),
    (table("{0xF000, {0x55}, 1}"), "code:2: this line has 0xf000, which is not a byte"),
    (table("{0, {0}, 0xff}, {0x29, {0}, 0}"), "code:2: this line comes after the row that ends"),
    (table("{0x29, {0}, 0}", "while (more(t)) { send(t); delay(9); }"),
     "adds a delay to the table"),
    (table("{0x29, {0}, 0}", "t[0].cmd = 1; push(t);"), 'this line has "t"'),
    ("#define REGFLAG_DELAY 0xFE\nrow t[] = { {0xFE, 1, {1}}, {REGFLAG_DELAY, 9, {}} };",
     "code:2: this line uses 0xfe, which is both a command and a marker"),
    ("u8 init[] = { 0x11, 0, 0x3A, 1, 0x66 };", "no init commands found"),
    ("u16 gamma[] = { 0x000, 0x080, 0x100, 0x1ff };", "no init commands found"),
    ("u8 t[] = { BEGIN_WRITE, WRITE_COMMAND_8, 0x11, END_WRITE };", "init code for Arduino_GFX"),
    ('init = bytes(b"\\x11\\x80\\x78")', "init code for CircuitPython"),
    ("display:\n  - platform: st7701s\n    init_sequence:\n      - [0x3A, 0x66]\n", "for ESPHome"),
])
def test_no_byte_is_guessed(cli, code, message):
    assert message in code_refusal(cli, code)


@pytest.mark.parametrize("code, message", [
    (lambda: "wr_cmd(1);" * 2000, "limit of 1024 steps"),
    (lambda: "wr_cmd(1);" + "wr_data(1);" * 2000, "1024 bytes in a command"),
    (lambda: "a;" * 300_000, "limit of 500000 tokens"),
    (lambda: "if (a) " * 100 + "wr_cmd(1);", "nested deeper than 64"),
    (lambda: "void init() { init(); wr_cmd(1); }", "too deeply nested"),
    (lambda: "".join(f"void f{i}() {{ f{i + 1}(); f{i + 1}(); {'int a;' * 300} }}"
                     for i in range(25))
     + "void f25() { CS_LOW; } void init() { f0(); wr_cmd(1); }", "too long"),
])
def test_past_a_limit_comes_a_refusal(cli, code, message):
    assert message in code_refusal(cli, code())


@pytest.mark.parametrize("code, warning", [
    ("spi_open();\n" + between(""), "code:1: left out the statement with \"spi_open\""),
    (sample("init-rows.txt"), "code:4: command B9 has more bytes than its length of 2"),
    ("void init() { wr_cmd(1); wr_cmd(2); } void invert() { wr_cmd(0x21); }",
     "were not imported: invert"),
])
def test_what_is_left_out_is_named(cli, code, warning):
    result = with_code(cli, code)
    assert warning in result.said
    # The comment may be wrapped anywhere, since it starts with a long path.
    assert warning.replace(" ", "") in "".join(result.text.replace("#", " ").split())


def test_a_drivers_bytes_follow_the_selected_panel(cli):
    text = sample("init-driver.txt")
    assert "is known only at run time" in code_refusal(cli, text)
    assert "3A 66; B1 40 07; 20; on signal" in steps(Imported(cli, text, "--select", "example,b"))


def test_a_driver_with_unreadable_code_gives_its_timing_and_no_command(cli):
    text = driver() + """int a_prepare(struct drm_panel *p) {
        mipi_dbi_command(dbi, 0x11);
        while (n--) mipi_dbi_command(dbi, *next++); }"""
    assert "code:10: this line has a loop" in code_refusal(cli, text)
    result = Imported(cli, text)
    assert "sequence" not in result.panel
    assert "commands were imported: " in result.said
    assert "source:10: this line has a loop" in result.said


def test_a_driver_that_sends_through_a_pointer_is_not_half_read(cli):
    text = """void a_init(void) { mipi_dbi_command(dbi, 0xB0, 1); }
        int a_prepare(struct drm_panel *p) { info->start(p); mipi_dbi_command(dbi, 0x11); }"""
    assert "cannot tell when the driver calls a_init" in code_refusal(cli, text)


def test_a_sleep_table_may_pad_its_commands(cli):
    result = with_code(cli, "row init[] = { {0x11, 1, {0}} }; row off[] = { {0x10, 1, {0}} };")
    assert steps(result, "down") == "10 00; off signal"


def test_commands_in_an_unknown_form_beside_a_timing_get_a_warning(cli):
    assert "recognised no init commands" in Imported(cli, LABELS + "u8 init[] = { 0x11 };").said


def test_code_joins_a_panel_file_and_keeps_its_delays(cli):
    source = cli("import", TIMING).stdout.replace("[timing]", "[timing] # mine").replace(
        "vdd_to_signal_ms           = { min = 0 }", "vdd_to_signal_ms = { min = 7 } # sheet")
    result = with_code(cli, between(""), source)
    assert steps(result) == "wait 7; B0; 29; on signal"
    assert result.panel["timing"] == tomllib.loads(source)["timing"]
    assert "# mine" in result.text and "# sheet" in result.text
    assert "has commands already" in refusal(cli, result.text, "--init", "code")
    limited = source.replace("{ min = 7 }", "{ min = 7, max = 50 }")
    assert "limits a delay before the video signal" in refusal(cli, limited, "--init", "code")


def test_code_joins_the_lines_of_a_vendors_node(cli):
    node = panel_node("reset-gpios = <&g 1 1>; reset-delay-ms = <4>; init-delay-ms = <9>;")
    result = with_code(cli, between(""), node)
    assert steps(result) == "wait 4; high reset; wait 9; B0; 29; on signal"
