"""The paper's plants of cycles, their file and their generator."""
