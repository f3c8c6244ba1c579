"""The whole job on a well: what is said of it (`keys`, `well_file`, `plan`), the `work`, and `run`."""
