"""Simulated and recorded users, which plug into the loop where a headset would."""
