"""The views of the bias lab, one module each."""
