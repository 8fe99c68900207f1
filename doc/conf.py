"""Sphinx settings. The figures are drawn by the package on every build."""

import sys
from importlib import import_module
from pathlib import Path

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE))

project = "sage_stoimenow"
release = import_module(project).__version__
extensions = ["sphinx.ext.extlinks", "sphinx-mathjax-offline", "members"]
extlinks = {
    "arxiv": ("https://arxiv.org/abs/%s", "arXiv:%s"),
    "oeis": ("https://oeis.org/%s", "OEIS %s"),
}
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "python"
html_theme = "furo"
html_title = project
html_show_copyright = False
html_static_path = ["_static"]
html_css_files = ["tables.css"]
toc_object_entries = False
mathjax3_config = mathjax4_config = {"tex": {"macros": {"ZZ": r"\mathbb{Z}"}}}


def setup(app):
    from figures import draw_all

    app.connect("builder-inited", lambda app: draw_all(HERE / "_figures"))
