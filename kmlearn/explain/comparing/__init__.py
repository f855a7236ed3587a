"""The views of the log-rank lab."""
