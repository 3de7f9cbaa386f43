"""Exact solutions and lower bounds."""
