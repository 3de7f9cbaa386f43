"""From results to the terminal, HTML, LaTeX, xlsx, JSON and figures. It reads no input.

`analysis` ranks and compares the arms of each problem. `sections`, `figures` and `methods` turn
that into the plain blocks of `document.py`, and `render` writes the blocks in each format. Start
with `build.py`, which lists the sections.
"""
