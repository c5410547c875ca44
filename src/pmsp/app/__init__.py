"""The app behind `pmsp-fast serve`: a local server and a page, over the public library alone."""
