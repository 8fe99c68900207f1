"""Sphinx settings. The figures are drawn by the package on every build."""

import sys
from importlib.metadata import version as installed_version
from pathlib import Path

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE))

project = "sage_stoimenow"
release = installed_version(project)
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "python"
html_theme = "furo"
html_title = project
html_show_copyright = False
add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
mathjax3_config = mathjax4_config = {"tex": {"macros": {"ZZ": r"\mathbb{Z}"}}}


def setup(app):
    from figures import draw_all

    app.connect("builder-inited", lambda app: draw_all(HERE / "_figures"))
