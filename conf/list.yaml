defaults:
  - common
  - _self_

hydra:
  help:
    header: |
      list: the problems, algorithms and presets that can be named, and the stored arms.
