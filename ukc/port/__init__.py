"""Assembles ports, ships, policies and traffic into a transit that needs nothing else."""
