"""Proofs of how good any plan can be."""
