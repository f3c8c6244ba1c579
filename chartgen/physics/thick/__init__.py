"""A thick bed of concentric zones: de Witte's kernel."""
