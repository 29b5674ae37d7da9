"""A catalog of Morse resolutions of monomial ideals.

The names in ``__init__.pyi`` are the public interface; the subpackages may change in any release.
Each is imported when it is first used, so that work without a catalog loads no database code.
"""

import lazy_loader

from morsedb.version import __version__ as __version__

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
