"""The search for the thin bed that fits one sounding.

No stored table holds this thickness, shoulder and hole, so each of the `regions` of models is
tabulated afresh. A thin bed's cost can have several minima at one di, so `profiles` starts the
thick bed's descent from the best nodes of the whole table. The exact solver then `polish`es each
minimum, and `inverter` chooses among them.
"""
