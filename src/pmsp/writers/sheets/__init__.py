"""The sheets of plan.xlsx. Each function adds some, and returns a note on anything that it left out."""
