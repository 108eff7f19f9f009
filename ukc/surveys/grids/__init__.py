"""Surveys that are grids of depths."""
