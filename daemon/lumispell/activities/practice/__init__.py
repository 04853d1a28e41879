"""Copy spelling: the guided words that teach the rule, and practice."""
