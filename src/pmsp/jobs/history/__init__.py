"""What lasts from plan to plan: the table of visits, and what was done of them."""
