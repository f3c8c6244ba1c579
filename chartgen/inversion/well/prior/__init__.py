"""What is expected of a well before its resistivity logs are seen. `beliefs` has the numbers.

terms    the one form that every part takes: its value, its gradient and its curvature
chain    a Markov chain along the well
rocks    which setting and which rock each bed is, by its indicators and its level
kinds    what each kind of rock expects of invasion and anisotropy
of_beds  the terms of the beds
shared   the terms of the mud, the hole, the curves, and what is usual in the well
of_well  all of it, for one well
draw     a well drawn from it
"""
