"""Fitting all sondes at all depths together, with the beds modelled."""
