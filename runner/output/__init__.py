"""What `audit`, `solve`, `show` and a single trial print and save. None is part of a comparison.

Each file takes one result and gives the blocks of `report.document` for the terminal, and a record
for JSON or CSV where the command writes one. Those named `front_` serve two objectives. Start with
`solution.py`.
"""
