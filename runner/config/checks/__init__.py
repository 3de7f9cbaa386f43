"""Checks of a config as a whole, which run before any trial does.

Each file takes a composed config or its records, and refuses it or gives a note. They do not depend
on each other, so start with any.
"""
