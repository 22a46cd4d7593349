"""TeX mathematics in text, in every format."""

import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from drawn import Figure, line, poppler_text
from harness import ink
from scipy.ndimage import binary_dilation, label

pytestmark = pytest.mark.shared_server

GAUSSIAN = r"$\frac{1}{\sigma\sqrt{2\pi}} \left[\sum\limits_{i=1}^N \hat{x}_i^2\right] \mathcal{L}$ in km"


def blank(sp, **options):
    """A plot whose only ink is its text."""
    return Figure(sp, line([[0, 0], [1, 1]], color="white"), axes="none", font_size=20, **options)


def cropped(picture):
    drawn = ink(picture)
    rows, columns = np.flatnonzero(drawn.any(axis=1)), np.flatnonzero(drawn.any(axis=0))
    return drawn[rows[0]:rows[-1] + 1, columns[0]:columns[-1] + 1]


def title(sp, text, **options):
    return cropped(blank(sp).pixels(title=text, **options))


def embedded_fonts(sp, figure, **options):
    return subprocess.check_output(["pdffonts", sp / figure.file("pdf", **options)], text=True)


@pytest.mark.parametrize("format", ["pdf", "eps", "svg"])
@pytest.mark.parametrize("text", [GAUSSIAN, "V_{out}^{2} and x^{2}_{long} too"])
def test_every_format_draws_the_same(sp, format, text):
    figure = blank(sp, title=text)
    png, other = ink(figure.pixels()), ink(figure.pixels(format))
    rows, columns = np.minimum(png.shape, other.shape)
    png, other = png[:rows, :columns], other[:rows, :columns]
    assert png.sum() > 500 and not figure.warnings
    assert not (png & ~binary_dilation(other, iterations=3)).any()
    assert not (other & ~binary_dilation(png, iterations=3)).any()


def test_a_formula_can_be_selected_and_searched(sp):
    figure = blank(sp, title=r"mass $\alpha\leq\sqrt{b}\,\mathcal{L}$ here")
    assert "".join(poppler_text(sp / figure.file("pdf")).split()) == "massα≤√bLhere"
    texts = ElementTree.fromstring(figure.data("svg")).iter("{http://www.w3.org/2000/svg}text")
    assert [text.text for text in texts] == ["mass α ≤ √b ℒ here"]


def test_variables_are_italic_and_plain_text_needs_no_mathematics_font(sp):
    figure = blank(sp)
    assert "Oblique" in embedded_fonts(sp, figure, title="$x$")
    assert "Oblique" not in embedded_fonts(sp, figure, title=r"$\mathrm{x}\sin 2\Omega$")
    assert "Serif-Italic" in embedded_fonts(sp, figure, title="$x$", font="serif")
    assert "Math" in embedded_fonts(sp, figure, title=r"$\sum$")
    assert "Math" not in embedded_fonts(sp, figure, title="σ_{x}^{2} for $5")


@pytest.mark.parametrize("text", ["costs $5 or $6", "Price ($)", "US$/CA$"])
def test_money_is_drawn_as_it_is_without_mathematics(sp, text):
    figure = blank(sp, title=text)
    assert figure.data("png") == figure.data("png", math=False) and not figure.warnings


def test_the_flag_turns_it_off(sp):
    done = sp.run("plot", "x", "--title", r"$\alpha\foo$", "--no-math", "-o", "a.pdf")
    assert r"$\alpha\foo$" in poppler_text(sp / "a.pdf") and done.err == ""


@pytest.mark.parametrize("text, drawn, note", [
    (r"$\alpha\foo{x}$", r"α\foo{x}", r"no command \foo"),
    (r"$\frac{1$", r"$\frac{1$", "a } is missing"),
    ("$" + "{" * 40 + "x" + "}" * 40 + "$", "{" * 40, "nested more than 32 deep")])
def test_what_is_not_understood_is_drawn_as_typed_with_a_note_each_time(sp, text, drawn, note):
    for _ in range(2):
        assert note in sp.run("plot", "x", "--title", text, "-o", "a.pdf").err
    assert drawn in "".join(poppler_text(sp / "a.pdf").split())


@pytest.mark.parametrize("both, wider", [("σ_{xxx}^{2} |", "σ_{xxx} |"), ("σ^{2}_{xxx} |", "σ_{xxx} |"),
                                         (r"$\sigma_{xxx}^2$ |", r"$\sigma_{xxx}$ |")])
def test_scripts_stack(sp, both, wider):
    stacked, single = title(sp, both), title(sp, wider)
    assert abs(stacked.shape[1] - single.shape[1]) <= 1 and stacked.sum() > single.sum() + 20


def test_delimiters_grow_in_one_piece(sp):
    tower = r"\dfrac{\dfrac{\dfrac{1}{2}}{\dfrac{3}{4}}}{\dfrac{\dfrac{5}{6}}{\dfrac{7}{8}}}"
    bare, fenced = title(sp, f"${tower}$"), title(sp, rf"$\left\{{{tower}\right)$")
    assert label(fenced, np.ones((3, 3)))[1] == label(bare, np.ones((3, 3)))[1] + 2
    assert fenced[:, :15].any(axis=1).sum() > 0.85 * len(bare) > 150


def test_a_formula_turns_with_its_label(sp):
    figure = Figure(sp, line([[0, 0], [1, 1]], color="white"), font_size=20, xticks="none", yticks="none")
    level, upright = (ink(figure.pixels(**{name: GAUSSIAN})) for name in ("xlabel", "ylabel"))
    level = level[np.flatnonzero(level.mean(axis=1) > 0.7).max() + 2:]
    upright = upright[:, :np.flatnonzero(upright.mean(axis=0) > 0.7).min() - 1]
    turned, upright = (cropped(255 * ~part[..., None]) for part in (np.rot90(level), upright))
    assert turned.shape == upright.shape and (turned != upright).mean() < 0.02


def test_a_long_formula_breaks_between_its_terms(sp):
    text = "$y=" + "+".join(f"a_{{{i}}}x^{{{i}}}" for i in range(14)) + "$"
    one_line, wrapped = title(sp, text, size="20x6in"), title(sp, text, size="8x6in")
    assert one_line.shape[1] > 1000 and wrapped.shape[1] < 780 and len(wrapped) > 2 * len(one_line)
    assert abs(wrapped.sum() / one_line.sum() - 1) < 0.05


def test_braille_has_unicode(sp):
    text = Figure(sp, line([[0, 0], [1, 1]]), title=r"$\sigma_x^2 \leq \frac{1}{\sqrt{n}}$").data("braille").decode()
    assert "σₓ² ≤ 1/√n" in text


@pytest.mark.own_server
def test_without_a_mathematics_font_it_is_unicode_with_a_note(sp):
    (sp / "fonts").mkdir()
    (sp / "fonts/only.ttf").symlink_to(subprocess.check_output(["fc-match", "-f", "%{file}", "DejaVu Sans"], text=True))
    sp.write("fonts.conf", f"<fontconfig><dir>{sp / 'fonts'}</dir><cachedir>{sp / 'cache'}</cachedir></fontconfig>")
    sp.env["FONTCONFIG_FILE"] = str(sp / "fonts.conf")
    done = sp.run("plot", "x", "--title", r"$\alpha^2$", "-o", "a.pdf")
    assert "no mathematics font" in done.err and "α²" in poppler_text(sp / "a.pdf")
