defaults:
  - common
  - problem: null
  - algo: null
  - _self_

budget:  # with one, spends_budget is judged at this budget and not at that of the probes
  iterations: null
  evaluations: null
out: outputs/check/${now:%Y-%m-%d_%H-%M-%S}

hydra:
  help:
    header: |
      check: whether an algorithm behaves so that its trials can be believed.

        python -m runner check algo=mine.yaml
        python -m runner check algo=mealpy algo.optimizer=PSS.OriginalPSS

      It runs the algorithm on small probe problems and watches the points that it asks for.
      With problem=NAME it also tries that problem's number of variables. The exit status is 1
      if a check fails, or if the algorithm does not run on the probes.
