"""What is installed here, and how a result is saved to a file."""

from ukc.extras import need_extra as need_extra
from ukc.reading.storage import write_file as write_file
from ukc.version import __version__ as __version__
