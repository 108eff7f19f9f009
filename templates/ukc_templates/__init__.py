"""Templates and styles for reports and pages."""
