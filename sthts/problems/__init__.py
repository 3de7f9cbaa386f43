"""Systems and functions as something to minimise."""
