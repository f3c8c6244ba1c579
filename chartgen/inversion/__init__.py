"""From readings to Rt, Ri and di."""
