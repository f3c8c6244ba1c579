"""The job on a well: what is said of it (`keys`, `well_file`, `plan`), `work` and `run`."""
