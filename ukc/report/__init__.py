"""What people read: laid out once, then rendered as HTML, as PDF or in a terminal."""
