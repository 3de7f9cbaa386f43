"""Fronts of cost against emission. As an array, a front has a row per point, the cheapest first."""
