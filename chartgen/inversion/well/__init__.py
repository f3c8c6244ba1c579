"""All depths of a well together. docs/method.md states the model.

the unknowns    model
the likelihood  likelihood, with noise and faults
the prior       prior, with the numbers of beliefs, the kinds of rock and their indicators
the solver      solver, with start, descent and layering, on the algebra of quadratic
the answer      posterior and results
"""
