"""Finding where one curve was spoilt. Values are in order of depth, with NaN for gaps."""
