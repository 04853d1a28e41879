"""Lab Streaming Layer: any amplifier's stream as the headset, and an outlet for markers."""
