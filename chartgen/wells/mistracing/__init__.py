"""The physics' check of a tracing: curves that fit far better if the paper is read another way.

slips       the ways in which a tracer goes wrong
stretch     where a fit's residuals point to one of them
trials      fitting the log again with the slip undone
correction  what is reported
"""
