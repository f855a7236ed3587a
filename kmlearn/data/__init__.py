"""Typed lists, files and the bundled data sets, all turned into a Cohort."""
