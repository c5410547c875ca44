"""What a solve gives: the plan, its work orders and its figures."""
