"""Stand-ins for a person, which plug into the loop where a headset would."""
