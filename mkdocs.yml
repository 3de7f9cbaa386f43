site_name: sthts
site_dir: outputs/manual
validation: {links: {not_found: ignore}}
