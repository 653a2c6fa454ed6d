"""inspect --defects: verdicts, the report and limits, with no hardware."""

import html.parser
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[1] / "data/defects"
HEADER = "kind,x,y,color,diameter_mm\n"


def broken(table):
    return {rule["rule"]: rule["count"] for rule in table["rules"] if not rule["ok"]}


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags = []
        self.text = ""
        self.feed(path.read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("panel", ["tcg057", "tcg104", "tcg121", "doh274"])
def test_exit_status_is_the_verdict(cli, panel):
    assert cli("inspect", panel, "--defects", DATA / "accepted.csv").stdout.endswith("ACCEPT\n")
    result = cli("inspect", panel, "--defects", DATA / "rejected.csv", status=3)
    assert result.stdout.endswith("REJECT\n")


def test_verdict_names_each_rule_with_its_count(cli):
    words = ("inspect", "tcg121", "--defects", DATA / "rejected.csv")
    verdict = cli.json(*words, status=3)
    assert verdict["verdict"] == "reject"
    assert broken(verdict["tables"][0]) == {
        "bright dots under 5 mm apart": 1,
        "runs of at least 3 bright or black dots": 1,
        "bright or black dots": 6,
        "scratch, 0.1 < W <= 0.3, L > 5 mm": 1,
    }
    assert verdict["tables"][0]["not_judged"] == ["mura"]
    assert verdict["defects"][1] == {"kind": "bright", "x": 50, "y": 30, "color": "red"}
    text = " ".join(cli(*words, status=3).stdout.split())
    assert "ok 3 4 bright dots REJECT 1 0 bright dots under 5 mm apart; closest 3.075 mm " \
           "bright red at 40,30 bright red at 50,30" in text


@pytest.mark.parametrize("rows, passes", [
    ("bright,0,0,red\nbright,0,1,red", [False, True]),
    ("bright,0,0,red\nbright,50,0,red", [True, False]),
])
def test_both_tables_are_reported_and_either_rejects(cli, rows, passes):
    verdict = cli.json("inspect", "doh274", "--defects", "-", input=HEADER + rows, status=3)
    assert [(table["name"], table["ok"]) for table in verdict["tables"]] == [
        ("Section 7-12", passes[0]), ("Section 9-3", passes[1])]


@pytest.mark.parametrize("panel, row, unjudged", [
    ("tcg121", "panel-dent,,,,20", ["panel-dent"]),
    ("tcg121", "scratch,,,,,yes", ["scratch"]),  # Its rules go by size alone.
    ("tcg121", "spot,,,,0.1", []),  # Too small to count, which is a judgement.
    ("doh274", "panel-dent,,,,0.3", []),  # One of the two tables has a rule.
])
def test_the_verdict_says_what_no_rule_judged(cli, panel, row, unjudged):
    words = ("inspect", panel, "--defects", cli.write("d.csv", f"{HEADER[:-1]},serious\n{row}"))
    line = cli(*words, "--report", "r.html").stdout.splitlines()[-1]
    reservation = "".join(f"; not judged by any rule: {kind}" for kind in unjudged)
    assert line == "Verdict: ACCEPT" + reservation
    assert cli.json(*words)["not_judged"] == unjudged
    assert ("ACCEPT\nnot judged by any rule" in Page(cli.folder / "r.html").text) == bool(unjudged)


def test_a_reading_without_a_limit_is_not_judged(cli):
    verdict = cli.json("inspect", "doh274", "--defects", "-", "--luminance", "1,1,2,1,1",
                       input=HEADER)
    assert verdict["not_judged"] == ["brightness at the centre", "uniformity"]
    text = cli("inspect", "tcg121", "--defects", "-", "--luminance", "400,400,500,400,400",
               "--report", "r.html", input=HEADER).stdout
    assert "ok 500 cd/m2" in " ".join(text.split()) and "- 80 % no limit" in " ".join(text.split())
    assert "<td>no limit</td><td>-</td>" in (cli.folder / "r.html").read_text()


@pytest.mark.parametrize("kind, table", [("scratch", 0), ("wrinkle", 1)])
def test_a_serious_blemish_needs_no_size(cli, kind, table):
    words = ("inspect", "doh274", "--defects", "-")
    verdict = cli.json(*words, input=f"kind,x,y,serious\n{kind},,,yes", status=3)
    assert verdict["defects"] == [{"kind": kind, "serious": True}]
    assert broken(verdict["tables"][table]) == {f"serious {kind}": 1}
    assert verdict["tables"][1 - table]["not_judged"] == [kind]
    assert "needs either" in cli(*words, input=f"kind,x,y,serious\n{kind},,,no", status=2).stderr


def test_a_blank_cell_of_the_datasheet_is_assumed_in_every_output(cli):
    rule = "particle, W > 0.1 mm"
    cli.write("d.csv", "kind,x,y,width_mm,length_mm\nparticle,,,0.11,0.2")
    words = ("inspect", "doh274", "--defects", "d.csv")
    assert f"{rule} (assumed)" in cli(*words, "--report", "r.html", status=3).stdout
    assert f"{rule} *" in Page(cli.folder / "r.html").text
    assert [(found["rule"], found["assumed"]) for found in cli.json(*words, status=3)
            ["tables"][0]["rules"] if not found["ok"]] == [(rule, True)]
    assert f"inspection.Section 7-12: {rule}" in cli.json("show", "doh274")["assumed"]
    shown = " ".join(cli("show", "doh274").stdout.split())
    assert f"{rule} assumed" in shown and "t3 and t4" in shown


def test_a_cell_that_the_kind_does_not_have_is_named_once(cli):
    notes = cli("inspect", "tcg121", "--defects", "-", input=HEADER + "mura,,,,9\n" * 2).stderr
    assert notes.count("ignored") == 1 and ":2: ignored diameter_mm" in notes


def test_brightness(cli):
    words = ("inspect", "tcg121", "--defects", DATA / "accepted.csv", "--luminance")
    checks = cli.json(*words, "400,450,500,460,470")["luminance"]["checks"]
    assert [check["value"] for check in checks] == [500, 80]
    assert "349 cd/m2" in cli(*words, "400,450,349,460,470", status=3).stdout
    assert "five readings" in cli(*words, "400", status=2).stderr


def test_saved_marks_are_a_defect_list(cli):
    verdict = cli.json("inspect", "tcg121", "--defects", DATA / "marks.csv")
    assert (verdict["lot"], verdict["luminance"]["readings"][4]) == ("4A-12-B", 470.5)
    assert "not TCG104" in cli("inspect", "tcg104", "--defects", DATA / "marks.csv",
                               status=2).stderr


def test_a_spreadsheets_export_gives_the_same_verdict(cli):
    plain = (DATA / "rejected.csv").read_text()
    saved = "Prüfung\n\n" + plain.upper().replace(",", ";").replace(".", ",") + ";;;\n"
    cli.write("saved.csv", saved.replace("\n", "\r\n").encode("utf-16"))
    assert cli.json("inspect", "doh274", "--defects", "saved.csv", status=3) == \
        cli.json("inspect", "doh274", "--defects", DATA / "rejected.csv", status=3)


def test_report_holds_the_lot_as_text_and_a_map(cli):
    lot = '<script>"4A" & co</script>'
    cli.write("d.csv", HEADER + "bright,400,300,green\nspot,0,0,,0.6")
    cli("inspect", "tcg121", "--defects", "d.csv", "--lot", lot, "--report", "r.html", status=3)
    page = Page(cli.folder / "r.html")
    assert f"Lot: {lot}" in page.text and "REJECT" in page.text
    assert "script" not in dict(page.tags)
    glass = dict(page.tags)["rect"]
    dot, ring = [attrs for tag, attrs in page.tags if tag == "circle"]
    assert dot["fill"] == "green"
    assert float(dot["cx"]) == pytest.approx(float(glass["width"]) / 2, abs=1)
    assert float(dot["cy"]) == pytest.approx(float(glass["height"]) / 2, abs=1)
    assert float(ring["cx"]) < 1


@pytest.mark.parametrize("words, message", [
    (["--defects", "absent.csv"], "cannot read absent.csv"),
    (["--defects", "bad.csv"], "bad.csv:2: x: 800 is off the panel"),
    (["--defects", "d.csv", "--report", "absent/r.html"], "cannot write absent/r.html"),
    (["--defects", "d.csv", "--report", "./d.csv"], "would overwrite it"),
    (["--defects", "d.csv", "--lot", "a\nb"], "one line"),
])
def test_bad_input(cli, words, message):
    cli.write("d.csv", HEADER)
    cli.write("bad.csv", HEADER + "bright,800,0,red")
    assert message in cli("inspect", "tcg104", *words, status=2).stderr
    assert (cli.folder / "d.csv").read_text() == HEADER


def test_limits_come_from_the_panel_file(cli):
    text = (cli.root / "panels/tcg121.toml").read_text()
    words = ("inspect", "p.toml", "--defects", DATA / "accepted.csv")
    cli.write("p.toml", text.replace('"bright", max = 4', '"bright", max = 0'))
    assert broken(cli.json(*words, status=3)["tables"][0]) == {"bright dots": 1}
    cli.write("p.toml", text.replace('"bright", max = 4', '"bright"'))
    assert "max is missing" in cli("check", "p.toml", status=2).stderr
    cli.write("p.toml", text.split("[inspection]")[0])
    assert "no [inspection] table" in cli(*words, status=2).stderr


@pytest.mark.parametrize("body, message", [
    (lambda: "mura\n" * 100_001, "d.csv:100002: more than the limit of 100000 defects"),
    (lambda: "\n" * (9 << 20), "larger than the limit"),
    (lambda: "mura" + "," * (1 << 20) + "a", "limit of 256 columns"),
], ids=["defects", "bytes", "columns"])
def test_past_a_limit_comes_a_refusal_in_little_memory(cli, body, message):
    cli.write("d.csv", HEADER + body())
    assert message in cli("inspect", "doh274", "--defects", "d.csv", status=2,
                          **cli.memory_cap()).stderr
