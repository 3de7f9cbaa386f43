"""From the command line and YAML files to validated settings.

A `Request` holds a command and its overrides, and has `hydra` compose them into plain data.
`settings.py` makes frozen records of that, and `checks` looks at what no single record can see.
`command_line.py` goes the other way, from settings to words. Start with `request.py`.
"""
