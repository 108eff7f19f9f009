"""Starts a route from the file that an ECDIS, a chart plotter or a spreadsheet exports."""
