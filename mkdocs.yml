site_name: sthts
site_dir: outputs/manual
