"""Readers for the tide files that hydrographic agencies publish, one plugin to an agency."""
