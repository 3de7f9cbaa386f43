# What every command shares.
tracking:
  uri: null  # null: MLFLOW_TRACKING_URI, or else outputs/mlflow.db
  experiment: sthts
  timeout: 60  # seconds to wait for a database that is locked or does not answer

hydra:
  sweep:
    dir: outputs/multirun/${now:%Y-%m-%d_%H-%M-%S}  # made only by Hydra's launchers
  help:
    app_name: sthts
    footer: "Flags: --help, --cfg job, --config-dir DIR. --hydra-help lists them all."
    template: |
      ${hydra.help.header}
      == Settings: override any as key=value ==

      $CONFIG
      ${hydra.help.footer}
