"""The format of the store: arms, trials and fronts as params, metrics and tags, and back.

Each file packs one kind of record into a run and unpacks it again. What a release has written must
stay readable, so a name here never changes. Start with `tags.py`.
"""
