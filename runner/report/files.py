"""A report as files: one HTML page, LaTeX tables, figures and JSON."""

import base64
import json
import math
import warnings
from collections.abc import Sequence
from pathlib import Path

from runner.report import latex
from runner.report.document import Block, Figure
from sthts.errors import InputError


def write_text(path: Path, text: str, encoding: str = "utf-8") -> Path:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding, newline="")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Set another out=.") from None
    return path


def write_json(path: Path, data: object) -> Path:
    return write_text(path, json.dumps(_strict(data), indent=2, allow_nan=False) + "\n")


def _strict(data: object) -> object:
    if isinstance(data, dict):
        return {key: _strict(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_strict(value) for value in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data


def write_report(title: str, blocks: Sequence[Block], data: object, out: Path) -> list[Path]:
    import jinja2

    files = [
        write_json(out / "report.json", data),
        write_text(out / "tables.tex", latex.render(blocks)),
    ]
    images = {}
    for figure in (block for block in blocks if isinstance(block, Figure)):
        files += _save(figure, out)
        images[figure.name] = base64.b64encode(files[-1].read_bytes()).decode()
    source = Path(__file__).with_name("page.html.jinja").read_text("utf-8")
    template = jinja2.Template(source, autoescape=True, trim_blocks=True)
    kinds = [(type(block).__name__, block) for block in blocks]
    return [
        *files,
        write_text(out / "report.html", template.render(title=title, blocks=kinds, images=images)),
    ]


def _save(figure: Figure, out: Path) -> list[Path]:
    import matplotlib
    from matplotlib.figure import Figure as Canvas

    from runner.report.style import STYLE

    pdf, png = out / f"{figure.name}.pdf", out / f"{figure.name}.png"
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        canvas = Canvas(layout="constrained")
        figure.draw(canvas)
        try:
            canvas.savefig(png, dpi=200, pil_kwargs={"compress_level": 3})
            canvas.set_layout_engine(None)  # the layout stands; working it out is most of the time
            canvas.savefig(pdf, metadata={"CreationDate": None})
        except OSError as error:
            raise InputError(
                f"Cannot write {error.filename}: {error.strerror}. Set another out=."
            ) from None
    return [pdf, png]
