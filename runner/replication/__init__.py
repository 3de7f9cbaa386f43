"""The paper's study, beside its published figures."""
