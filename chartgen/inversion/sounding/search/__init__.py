"""The search for the thick bed that fits one sounding, compiled.

A model is the point (ln Rt/Rm, ln Ri/Rm, di in the table's coordinate), and its cost is the sum
of the squared errors of ln Ra. At one di the cost has a single minimum in practice, so a scan
over di is a global search. Each dip of the scan is then refined in all three unknowns, and the
interval of Rt is found by walking outward along the floor of the cost's valley.
"""
