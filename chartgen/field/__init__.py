"""From wells to a study: zones, pay, the tables of many wells, and sections."""
