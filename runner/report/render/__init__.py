"""Blocks as terminal text, HTML, LaTeX and xlsx.

Each file takes the blocks of `document.py`, and escapes their text in its own way. Start with
`files.py`, which writes the folder that `out=` names.
"""
