"""bench: the shape of its report. No test here judges a time."""

import pytest

SMALL = ("bench", "tcg057", "--size", "64x48")


def test_json_has_every_pattern_in_both_formats(cli):
    report = cli.json("bench", "tcg057")
    assert (report["width"], report["height"], report["buffer"]) == (320, 240, "memory")
    measured = [(result["pattern"], result["format"]) for result in report["results"]]
    documented = (cli.root / "man/panelctl-patterns.7.scd").read_text()
    names = {name for name, _ in measured}
    assert len(measured) == len(set(measured)) == 2 * len(names)
    assert names >= {"solid", "bars", "smpte", "ramps", "card", "motion", "picture"}
    assert [name for name in names - {"picture"} if f"\n*{name}*\n" not in documented] == []
    for result in report["results"]:
        ratio = result["microseconds"] / result["memset_microseconds"]
        assert result["vs_memset"] == pytest.approx(ratio, rel=0.01, abs=0.002)


def test_the_table_follows_the_flags(cli):
    text = cli(*SMALL, "--format", "rgb565", "--simd", "Scalar").stdout
    assert text.startswith("64x48 in memory, with scalar instructions")
    assert "rgb565" in text and "xrgb8888" not in text


@pytest.mark.parametrize("flags, message", [
    ("--size 800", "3840x2160"),
    ("--size 8193x100", "8192"),
    ("--size 100x0", "16"),
    ("card0", "--device"),
    ("--simd mmx", "scalar"),
    ("--format rgb888", "rgb565"),
])
def test_bad_requests(cli, flags, message):
    assert message in cli("bench", "tcg057", *flags.split(), status=2).stderr


def test_a_missing_card_is_a_failure(cli):
    assert "no display" in cli(*SMALL, "--device", "no-such-card", status=1).stderr
