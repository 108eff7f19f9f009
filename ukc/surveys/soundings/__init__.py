"""Surveys that are lists of soundings, as text."""
