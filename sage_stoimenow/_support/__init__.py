"""What every layer shares: types, limits, warnings and progress lines.

Importing ``ZZ``, ``Morphism`` or ``Poset`` into a fresh interpreter hits an
import cycle, so the package imports this first, and it loads Sage in an order that works.
"""

from importlib import import_module

try:
    import_module("sage.all")
except ImportError:
    try:
        import_module("sage.all__sagemath_combinat")
    except ImportError as error:
        raise ImportError(
            "sage_stoimenow needs SageMath: install it at a Sage prompt with '%pip install .', "
            "or into a plain Python with 'pip install \".[passagemath-standard]\"'"
        ) from error
