"""Lists of work orders, read as what was done or as the backlog. One export may serve as both."""
