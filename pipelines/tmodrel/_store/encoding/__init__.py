"""Results as the bytes of a file, and back."""

from .contents import Contents, Key
from .encoder import Encoder, Piece
from .files import StoredFile, file_bytes, read_file, summed_counts
from .segments import Decoded, Segment

__all__ = [
    "Contents",
    "Decoded",
    "Encoder",
    "Key",
    "Piece",
    "Segment",
    "StoredFile",
    "file_bytes",
    "read_file",
    "summed_counts",
]
