"""Finds where a policy says something else than was meant. It changes no verdict, so old records still replay."""
