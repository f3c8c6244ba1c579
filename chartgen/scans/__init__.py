"""From a scanned log to curves. It knows paper and ink, and no geophysics."""
