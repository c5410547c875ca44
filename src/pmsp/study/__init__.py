"""Many runs on many cores: the paper's study, its tuning, and batches of sites."""
