"""From resistivity to fluids: invasion profiles and water saturation, with their inputs checked."""
