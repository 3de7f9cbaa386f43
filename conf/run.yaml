defaults:
  - common
  - problem: case2
  - algo: iapso
  - executor: local
  - study: null
  - _self_

seed: 0
stream: null  # the name of the random stream; null: the algorithm's name
force: false  # compute trials again although they are stored
budget:
  iterations: null  # null: 50, unless evaluations is set
  evaluations: null
  stall: null       # stop after this many iterations without improvement

hydra:
  help:
    header: |
      sthts: seeded, tracked trials on short-term hydrothermal scheduling.

        python -m runner problem=case2 algo=iapso seed=3                 one trial
        python -m runner problem=case2 algo=iapso -m "seed=range(200)"   a sweep, over any keys
        python -m runner study=baselines                                 a preset of sweeps

      == Commands, each with its own --help ==

        compare    statistics, tables and figures on stored trials, or on data=FILE
        check      whether an algorithm behaves so that its trials can be believed
        replicate  the study of Fakhar et al. (2019), beside its published figures
        solve      a problem's optimum and lower bound
        audit      the cost and violations of any schedule
        tune       tune an algorithm's settings, then test them on unseen seeds
        list       the problems, algorithms and presets, and the stored arms
        show       one stored trial's schedule
        export     stored trials as CSV
        ui         the MLflow UI on the store
    template: |
      ${hydra.help.header}
      == Config groups: choose as group=option ==

      $APP_CONFIG_GROUPS
      == Settings: override any as key=value ==

      $CONFIG
      ${hydra.help.footer}
