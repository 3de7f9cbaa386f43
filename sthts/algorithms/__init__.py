"""One algorithm per file, each a function of a Search and its settings."""
