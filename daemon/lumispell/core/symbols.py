"""The symbols that a person can choose but that are not text."""

DELETE = "\b"
END = "\n"
"""Ends the message. When a speller's text ends in it, the action menu opens."""
MENU = "\x1b"
"""Asks for the menu in mid-message. It never becomes part of the text."""
