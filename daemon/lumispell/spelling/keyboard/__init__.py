"""A whole keyboard, in which every key is a target of its own."""
