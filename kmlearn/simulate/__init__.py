"""Made-up studies in which the truth is known."""
