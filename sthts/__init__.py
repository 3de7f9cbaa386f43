"""The science: systems, problems, algorithms, exact solutions and statistics."""
