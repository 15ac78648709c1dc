"""Each section of a study: its model, and the results of running it."""
