"""From results to the terminal, HTML, LaTeX, xlsx, JSON and figures.

`runner.results` hands over the results. `analysis` ranks and compares the arms of each problem.
`sections`, `figures` and `methods` turn that into the plain blocks of `document.py`, and `render`
writes the blocks in each format. Only curves and schedules are fetched from the store here, and
configs and code for Methods. Start with `build.py`, which lists the sections.
"""
