"""What readings say about when jobs are due: rates of use, and trends towards a limit."""
