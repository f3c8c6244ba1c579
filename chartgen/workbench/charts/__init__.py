"""The Charts view: the album's pages at any values."""
