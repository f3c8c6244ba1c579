"""What a user describes: tools and beds. Nothing here reads a file."""
