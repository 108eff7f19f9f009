"""Every use case, once. The command line and the desk reach the rest of ukc only through here.

`ukc` itself exports the part that is public. `from ... import X as X` marks a name that callers need from below.
"""
