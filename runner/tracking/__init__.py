"""The store: the only code that knows MLflow."""
