"""A hydrothermal system's data, its physics, and the audit of a schedule."""
