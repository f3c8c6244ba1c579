"""One module for each family of charts. `catalogue` lists them."""
