"""The explainers: one file each, built from shared panels."""
