"""All depths of a well together. docs/method.md states the objective.

the unknowns    model
the objective   objective: the likelihood plus the prior, whose numbers are the beliefs
the solver      solver, on the algebra of quadratic, within limits
between solves  outer and iteration, with start, layering, second_start and mud_changes
the answer      optimum; posterior, with its calibration; intervals, solution and results
what is given   borehole, indicators and knowledge; revision fits stated beds in afterwards

Words that the package uses in a sense of its own:

contrast    ln(Ri/Rt)
reach       ln ln(di/d0), for the depth of invasion
traits      a bed's contrast, reach and ln λ
level       how resistive a bed is
kind        a rock with its fluid, such as a sand with oil
unit        a body of one rock, which may be several beds
indicators  the logs that tell the rock: the SP, the gamma ray and the porosity logs
shared      the unknowns of the whole well, such as the mud's factor and the curves' gains
spread      a standard deviation, of a natural logarithm unless it has a unit
credit      a weight from 0 to 1 that tempers what the logs say of invasion
sketch      the forward model on a coarse mesh. Its defect is its error against the full one
near        a quadratic approximation at a model: the gradient and the Gauss-Newton Hessian
"""
