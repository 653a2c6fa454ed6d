"""render: patterns, faults and PNG files."""

import io
import random
import struct
import zlib

import pytest
from PIL import Image, ImageChops, ImageOps

BLACK = (0, 0, 0)
WHITE = (255, 255, 255)


def render(cli, panel, pattern, *flags):
    cli("render", panel, pattern, "-o", "out.png", *flags)
    return Image.open(cli.folder / "out.png").convert("RGB")


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png(width, height, depth, colour_type, rows, interlace=0, extra=b""):
    header = struct.pack(">IIBBBBB", width, height, depth, colour_type, 0, 0, interlace)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + extra
            + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b""))


def scanlines(pixels, depth, interlace):
    """Packs rows of sample tuples as the PNG specification says, with no filter."""
    adam7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
             (0, 1, 1, 2)]
    data = b""
    for x, y, across, down in adam7 if interlace else [(0, 0, 1, 1)]:
        for row in pixels[y::down]:
            bits = "".join(f"{sample:0{depth}b}" for pixel in row[x::across] for sample in pixel)
            bits += "0" * (-len(bits) % 8)
            data += b"\0" + int(bits, 2).to_bytes(len(bits) // 8, "big")
    return data


@pytest.mark.parametrize("panel, size", [("tcg057", (320, 240)), ("tcg104", (800, 600)),
                                         ("doh274", (1280, 1024))])
def test_bars_fill_the_panel(cli, panel, size):
    image = render(cli, panel, "BARS")
    assert image.size == size
    assert [count for count, _ in image.getcolors()] == [size[0] * size[1] // 8] * 8
    assert image.getpixel((size[0] * 11 // 16, size[1] - 1)) == (255, 0, 0)


def test_a_colour_is_exact_and_rgb565_loses_its_low_bits(cli):
    assert render(cli, "tcg057", "#FF8001").getcolors() == [(76800, (255, 128, 1))]
    narrow = render(cli, "tcg057", "#FF8001", "--format", "RGB565")
    assert narrow.getcolors() == [(76800, (255, 130, 0))]


def test_ramps_have_as_many_levels_as_the_link(cli):
    def levels(*words):
        return len(render(cli, *words).getchannel("R").getcolors())

    assert levels("tcg104", "ramps") == 256
    assert levels("tcg104", "ramps", "--mapping", "jeida-18") == 64
    assert levels("tcg057", "ramps") == 64


def test_the_card_shows_the_mode_asked_for(cli):
    assert render(cli, "tcg057", "card") != render(cli, "tcg057", "card", "--clock", "6.5")


def test_json_and_standard_output(cli):
    assert cli.json("render", "tcg057", "Card", "-o", "a.png", "--fault", "Offset") == {
        "file": "a.png", "pattern": "card", "width": 320, "height": 240, "format": "xrgb8888",
        "fault": "offset"}
    piped = cli("render", "tcg057", "card", "-o", "-", "--fault", "offset", text=False).stdout
    assert piped == (cli.folder / "a.png").read_bytes()


@pytest.mark.parametrize("fault, expected", [
    ("mirror-x", ImageOps.mirror),
    ("mirror-y", ImageOps.flip),
    ("swap-red-blue", lambda image: Image.merge("RGB", image.split()[::-1])),
    ("offset", lambda image: image.crop((-10, -7, 310, 233))),
    ("low-bits", lambda image: image.point(lambda level: level * 4 % 256)),
])
def test_faults(cli, fault, expected):
    assert render(cli, "tcg057", "card", "--fault", fault) == expected(
        render(cli, "tcg057", "card"))


@pytest.mark.parametrize("words, message", [
    ("tcg057 crad -o x.png", "card"),
    ("tcg057 card", "--output"),
    ("tcg057 card -o no/x.png", "cannot write no/x.png"),
    ("tcg057 card -o - --json", "standard output"),
    ("tcg057 gone.png -o x.png", "cannot read gone.png"),
    ("tcg057 card -o x.png --fault miror-x", "mirror-x"),
    ("tcg057 card -o x.png --fault dead-lane-0", "needs an LVDS link"),
    ("tcg104 card -o x.png --fault swap-odd-even", "needs two channels"),
    ("tcg057 card -o x.png --mapping vesa-24", "is for LVDS"),
    ("tcg104 card -o x.png --mapping vesa24", "vesa-24"),
    ("tcg104 card -o x.png --format png", "rgb565"),
])
def test_bad_requests(cli, words, message):
    assert message in cli("render", *words.split(), status=2).stderr
    assert not (cli.folder / "x.png").exists()


KINDS = [(colour_type, depth, transparent)
         for colour_type, depths in {0: (1, 2, 4, 8, 16), 2: (8, 16), 3: (1, 2, 4, 8),
                                     4: (8, 16), 6: (8, 16)}.items()
         for depth in depths
         for transparent in ((False, True) if colour_type < 4 else (False,))]


@pytest.mark.parametrize("interlace", [0, 1])
@pytest.mark.parametrize("colour_type, depth, transparent", KINDS)
def test_every_kind_of_png(cli, colour_type, depth, transparent, interlace):
    dice = random.Random(depth)
    top = 2 ** depth - 1
    samples = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}[colour_type]
    pixels = [[tuple(dice.randint(0, top) for _ in range(samples)) for _ in range(14)]
              for _ in range(10)]
    extra = chunk(b"gAMA", struct.pack(">I", 100000))  # It must not change the codes.
    if colour_type == 3:
        palette = [dice.randbytes(3) for _ in range(top + 1)]
        alphas = dice.randbytes(top + 1)
        extra += chunk(b"PLTE", b"".join(palette))
    if transparent:
        extra += chunk(b"tRNS", alphas if colour_type == 3
                       else struct.pack(f">{samples}H", *pixels[0][0]))

    def shown(pixel):
        if colour_type == 3:
            return [level * (alphas[pixel[0]] / 255 if transparent else 1)
                    for level in palette[pixel[0]]]
        alpha = pixel[-1] / top if colour_type >= 4 else not (transparent and pixel == pixels[0][0])
        colour = pixel[:3] if samples > 2 else pixel[:1] * 3
        return [level * 255 / top * alpha for level in colour]

    cli.write("in.png", png(14, 10, depth, colour_type, scanlines(pixels, depth, interlace),
                            interlace, extra))
    image = render(cli, "tcg057", "in.png")
    expected = [level for row in pixels for pixel in row for level in shown(pixel)]
    tolerance = 1.5 if depth == 16 and colour_type >= 4 else 0.501  # Rounded before and after.
    middle = (153, 115, 167, 125)
    assert list(image.crop(middle).tobytes()) == pytest.approx(expected, abs=tolerance)
    image.paste(BLACK, middle)
    assert image.getbbox() is None


@pytest.mark.parametrize("size, box", [((1, 1), (40, 0, 280, 240)), ((64, 12), (0, 90, 320, 150)),
                                       ((500, 1000), (100, 0, 220, 240)),
                                       ((16384, 1), (0, 119, 320, 120))])
def test_fit_keeps_shape_and_colour(cli, size, box):
    Image.new("RGB", size, (255, 128, 1)).save(cli.folder / "in.png")
    image = render(cli, "tcg057", "in.png", "--fit")
    assert image.getbbox() == box
    assert [colour for _, colour in image.crop(box).getcolors()] == [(255, 128, 1)]


@pytest.mark.parametrize("size", [(100, 75), (320, 240), (700, 525)])
def test_fit_agrees_with_another_scaler(cli, size):
    noise = Image.frombytes("RGB", size, random.Random(1).randbytes(size[0] * size[1] * 3))
    noise.save(cli.folder / "in.png")
    difference = ImageChops.difference(render(cli, "tcg057", "in.png", "--fit"),
                                       noise.resize((320, 240), Image.BILINEAR))
    assert max(most for _, most in difference.getextrema()) <= 1


def test_a_larger_picture_is_cut_with_a_note(cli):
    picture = Image.new("RGB", (400, 100))
    picture.putpixel((40, 0), WHITE)
    file = io.BytesIO()
    picture.save(file, "PNG")
    result = cli("render", "tcg057", "-", "-o", "out.png", input=file.getvalue(), text=False)
    assert b"--fit" in result.stderr
    assert Image.open(cli.folder / "out.png").getbbox() == (0, 70, 1, 71)


def mounted(cli, degrees):
    """tcg057, turned by its panel file."""
    text = (cli.root / "panels/tcg057.toml").read_text()
    return cli.write("turned.toml", text.replace("[glass]", f"[glass]\nrotation = {degrees}"))


# Linux takes 90 for "the panel's right side is up", and 270 for its left side.
@pytest.mark.parametrize("degrees, size, top_left, top_right", [
    (0, (320, 240), (0, 0), (319, 0)), (90, (240, 320), (319, 0), (319, 239)),
    (180, (320, 240), (319, 239), (0, 239)), (270, (240, 320), (0, 239), (0, 0))])
def test_a_picture_stands_upright_on_a_turned_panel(cli, degrees, size, top_left, top_right):
    picture = Image.new("RGB", size)
    picture.putpixel((0, 0), WHITE)
    picture.putpixel((size[0] - 1, 0), (255, 0, 0))
    picture.save(cli.folder / "in.png")
    cli.write("turned-board.toml", f"format = 1\ndisplay.rotation = {degrees}\n")
    image = render(cli, mounted(cli, degrees), "in.png")
    assert (image.getpixel(top_left), image.getpixel(top_right)) == (WHITE, (255, 0, 0))
    assert render(cli, mounted(cli, 180), "in.png", "--board", "turned-board.toml") == image
    assert render(cli, mounted(cli, degrees), "card") == render(cli, "tcg057", "card")


def test_a_picture_is_fitted_to_the_panel_as_it_is_mounted(cli):
    Image.new("RGB", (320, 160), WHITE).save(cli.folder / "in.png")
    assert render(cli, mounted(cli, 90), "in.png", "--fit").getbbox() == (100, 0, 220, 240)
    assert "240x320 as it is mounted" in cli("render", mounted(cli, 90), "in.png", "-o",
                                             "out.png").stderr


def test_a_board_file_gives_the_mapping_and_the_format_and_flags_win(cli):
    cli.write("b.toml", 'format = 1\n[display]\nmapping = "jeida-24"\npixel_format = "rgb565"\n')
    for flags, same in [("", "--mapping jeida-24 --format rgb565"),
                        ("--mapping vesa-24 --format xrgb8888", "--mapping vesa-24")]:
        assert render(cli, "tcg104", "bits", "--board", "b.toml", *flags.split()) == render(
            cli, "tcg104", "bits", *same.split())


GOOD = png(4, 4, 8, 0, b"\0abcd" * 4)


@pytest.mark.parametrize("content, message", [
    (b"", "not a PNG"),
    (b"\xff\xd8\xff\xe0 JFIF", "not a PNG"),
    (GOOD.replace(b"\r\n", b"\n", 1), "damaged"),
    (GOOD[:20], "ends early"),
    (GOOD[:-20], "ends early"),
    (GOOD[:-1], "ends early"),
    (GOOD[:45] + b"?" + GOOD[46:], "damaged"),
    (png(4, 5, 8, 0, b"\0abcd" * 4), "damaged"),
    (png(0, 4, 8, 0, b""), "damaged"),
    (png(16385, 1, 8, 0, b""), "16385x1 is past the limit"),
    (png(8000, 5001, 8, 0, b""), "40 million"),
    (png(65536, 65536, 8, 0, b""), "past the limit"),
    (png(2 ** 31 - 1, 2 ** 31 - 1, 16, 6, b""), "past the limit"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_bad_png_is_refused_and_the_old_picture_stays(cli, content, message):
    cli.write("in.png", content)
    old = cli.write("out.png", "old")
    error = cli("render", "tcg057", "in.png", "-o", "out.png", status=2).stderr
    assert "in.png" in error and message in error
    assert old.read_text() == "old"


def test_an_endless_file_is_refused(cli):
    assert "limit" in cli("render", "tcg057", "/dev/zero", "-o", "out.png", status=2).stderr
