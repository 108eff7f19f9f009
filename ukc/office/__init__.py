"""The harbour office: what it issues and decides, whom it lets in, and what it checks again."""
