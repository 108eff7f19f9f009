"""The functions of the public API. `ukc` itself exports them."""
