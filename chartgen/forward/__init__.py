"""From rock to readings: the checked faces of the physics."""
