"""The Well view: a `session` on a well file, and the `edits` of it."""
