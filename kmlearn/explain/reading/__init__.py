"""The views of the curve reader."""
