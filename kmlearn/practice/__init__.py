"""Questions, known mistakes, marking and worksheets."""
