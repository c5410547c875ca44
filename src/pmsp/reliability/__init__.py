"""From records of failures to a Weibull fit and the cheapest replacement age."""
