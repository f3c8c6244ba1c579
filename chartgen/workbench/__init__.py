"""The workbench: a local `server` for the `views` of what is open on the `bench`."""
