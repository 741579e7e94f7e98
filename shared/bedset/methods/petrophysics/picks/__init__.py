"""What is picked where the user gives no value. Rw is picked in steps: ``rw_evidence`` in each
well, the ``water_legs`` among it, ``rw_of_field`` from those, and ``rw_in_well`` at depth.
"""
