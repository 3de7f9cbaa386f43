"""The main job as Hydra's and MLflow's manuals would have it: the same trials and stored names."""

import hydra
from omegaconf import OmegaConf

from runner.config.lookup import SHIPPED
from runner.config.settings import arm_of, problem_of
from runner.sweep.execution.chunk import run_chunk
from runner.tracking.encoding.arm import arm_run, stored_arm
from runner.tracking.encoding.trial import trial_run


@hydra.main(config_path=str(SHIPPED), config_name="run", version_base="1.3")
def job(composed):
    config = OmegaConf.to_container(composed, resolve=True)
    config["problem"]["name"], config["algo"]["name"] = "case2", "iapso"
    arm = arm_of(config, problem_of(config, []), [])
    (trial,) = run_chunk(arm, [config["seed"]])
    run = trial_run(arm, stored_arm(arm_run(arm)), trial, arm.problem.reference)
    with mlflow.start_run(run_name=run.name, tags=run.tags):
        mlflow.log_params(run.params)
        mlflow.log_metrics(run.metrics)
        for step, cost in run.series["best_cost"] if config.get("curve") else []:
            mlflow.log_metric("best_cost", cost, step)


if __name__ == "__main__":
    import mlflow  # after runner, which turns its telemetry off

    mlflow.set_tracking_uri("sqlite:///outputs/mlflow.db")
    mlflow.set_experiment("stock")
    job()
