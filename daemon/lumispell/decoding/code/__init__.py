"""Decodes coded flicker (c-VEP): each target shows its own sequence of lit and dark frames."""
