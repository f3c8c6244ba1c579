"""All depths of a well together. docs/method.md states the objective.

the unknowns    model
the objective   objective: the likelihood plus the prior, whose numbers are the beliefs
the solver      solver, on the algebra of quadratic, within limits
between solves  outer and iteration, with start, layering, second_start and mud_changes
the answer      optimum; posterior, with its calibration; intervals, solution and results
"""
