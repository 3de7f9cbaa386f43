"""What people see of the store in MLflow's web interface.

After a sweep, `arm_page.py` sums up each arm's trials on the arm's own run. `server.py` starts the
interface, with the saved views of `views.py`. Start with `arm_page.py`.
"""
