"""One function for each topic. It takes dice and gives a Problem, in whole numbers and fractions alone."""
