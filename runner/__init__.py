"""The application: commands, sweeps, tracking and reports. `runner.api` serves notebooks."""

import os

os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
