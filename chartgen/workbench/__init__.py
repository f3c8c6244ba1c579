"""The workbench: a local `server` for a `page` of live `charts`, and of a `session` on a well."""
