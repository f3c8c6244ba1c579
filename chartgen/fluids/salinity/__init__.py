"""The quality of groundwater, from Rt: one bed, a well, or a survey of wells."""
