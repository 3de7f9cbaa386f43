"""From results to the terminal, HTML, LaTeX, JSON and figures."""
