"""Results turned into sentences, formulas, tables and still pictures."""
