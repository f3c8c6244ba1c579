"""Pictures of results, from the plain numbers that they are handed."""
