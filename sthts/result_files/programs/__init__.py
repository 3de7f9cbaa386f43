"""Files that one known program writes, and that are no single table: our exports, and profilers' logs.

Each module has a `matches`, which knows the file by its first line, and a `read`.
"""
