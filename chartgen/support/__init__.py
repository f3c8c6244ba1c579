"""What every part needs: units, array checks, whole-file writes, threads and progress."""
