"""Fatigue assessment of ship structures from shell finite element results."""
