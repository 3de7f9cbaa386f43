"""A report as files: one HTML page, LaTeX tables, figures and JSON."""

import base64
import json
import math
import warnings
from collections.abc import Sequence
from pathlib import Path

from runner.report.document import METHODS, Block, Figure, Heading
from runner.report.render import latex
from sthts.errors import InputError


def write_text(path: Path, text: str, encoding: str = "utf-8") -> Path:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding, newline="")
    except OSError as error:
        raise _cannot_write(path, error) from None
    return path


def _cannot_write(path: Path | str, error: OSError) -> InputError:
    return InputError(f"Cannot write {path}: {error.strerror}. Set another out=.")


def write_json(path: Path, data: object) -> Path:
    text = json.dumps(_with_null_for_nan(data), indent=2, allow_nan=False)
    return write_text(path, text + "\n")


def _with_null_for_nan(data: object) -> object:
    """JSON has no NaN and no infinity."""
    if isinstance(data, dict):
        return {key: _with_null_for_nan(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_with_null_for_nan(value) for value in data]
    if isinstance(data, float) and not math.isfinite(data):
        return None
    return data


def write_report(title: str, blocks: Sequence[Block], data: object, out: Path) -> list[Path]:
    files = [
        write_json(out / "report.json", data),
        write_text(out / "tables.tex", latex.render(blocks)),
        _write_workbook(out / "tables.xlsx", blocks),
    ]
    images = {}
    for block in blocks:
        if isinstance(block, Figure):
            pdf, png = _save_figure(block, out)
            files += [pdf, png]
            images[block.name] = base64.b64encode(png.read_bytes()).decode()
    files.append(write_text(out / "report.html", _page(title, blocks, images)))
    return files


def _write_workbook(path: Path, blocks: Sequence[Block]) -> Path:
    from runner.report.render.xlsx import save_workbook  # slow to import

    try:
        save_workbook(blocks, path)
    except PermissionError:
        raise InputError(f"Cannot write {path}. Close it in Excel, or set another out=.") from None
    except OSError as error:
        raise _cannot_write(path, error) from None
    return path


def _page(title: str, blocks: Sequence[Block], images: dict[str, str]) -> str:
    import jinja2

    source = Path(__file__).with_name("page.html.jinja").read_text("utf-8")
    template = jinja2.Template(source, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    kinds = [type(block).__name__ for block in blocks]
    sections = [block for block in blocks if isinstance(block, Heading) and block.text != METHODS]
    page: str = template.render(
        title=title,
        blocks=list(zip(kinds, blocks)),
        has_contents=len(sections) > 1,
        images=images,
    )
    return page


def _save_figure(figure: Figure, out: Path) -> tuple[Path, Path]:
    import matplotlib
    from matplotlib.figure import Figure as Canvas

    from runner.report.figures.style import STYLE

    pdf = out / f"{figure.name}.pdf"
    png = out / f"{figure.name}.png"
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        # A user's names may have letters that the font lacks.
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        canvas = Canvas(layout="constrained")
        figure.draw(canvas)
        try:
            canvas.savefig(png, dpi=200, pil_kwargs={"compress_level": 3})
            # The PDF reuses the PNG's layout, because working it out takes most of the time.
            canvas.set_layout_engine(None)
            canvas.savefig(pdf, metadata={"CreationDate": None})
        except OSError as error:
            raise _cannot_write(error.filename, error) from None
    return pdf, png
