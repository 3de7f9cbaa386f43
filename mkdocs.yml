site_name: sthts
site_dir: outputs/manual
use_directory_urls: false  # so that the pages open from the disk

theme:
  name: readthedocs
  highlightjs: false  # it would be fetched from the network
extra_css: [tables.css]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - index.md
  - Tutorial: tutorial.md
  - glossary.md
  - How-to guides:
      - how-to/install.md
      - how-to/sweeps.md
      - how-to/compare.md
      - how-to/store.md
      - how-to/classic-functions.md
      - how-to/own-algorithm.md
      - how-to/libraries.md
      - how-to/check-up.md
      - how-to/tuning.md
      - how-to/own-system.md
      - how-to/solve.md
      - how-to/audit.md
      - how-to/fronts.md
      - how-to/result-files.md
      - how-to/replicate.md
  - Reference:
      - reference/configuration.md
      - reference/keys.md
      - reference/problems.md
      - reference/algorithms.md
      - reference/system-file.md
      - reference/matlab.md
      - reference/result-layouts.md
      - reference/output-files.md
      - reference/store-format.md
      - reference/python-api.md
      - reference/performance.md
  - Explanation:
      - explanation/model.md
      - explanation/search.md
      - explanation/statistics.md
      - explanation/baselines.md
      - explanation/replication.md
      - explanation/solver.md
      - explanation/rounding.md
      - explanation/front-scores.md
      - explanation/probes.md
      - architecture.md
