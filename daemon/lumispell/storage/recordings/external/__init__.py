"""The formats that MNE and pyxdf read, which the extra `formats` installs."""
