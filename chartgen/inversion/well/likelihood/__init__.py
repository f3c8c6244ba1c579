"""How well a model explains a well's logs.

logs    what any model would read, and the slopes of that
noise   the readings' errors
faults  readings that the other curves contradict
misfit  the likelihood itself: its value, its gradient and its curvature
"""
