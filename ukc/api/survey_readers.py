"""Starts the process that reads charts. This module loads nothing heavy, so that the two can load side by side."""

from ukc.surveys.apart import reader_apart as reader_apart
