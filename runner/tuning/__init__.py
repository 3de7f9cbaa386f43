"""Searching an algorithm's settings, and testing the winner on unseen seeds."""
