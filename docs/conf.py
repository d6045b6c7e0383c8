"""Sphinx settings for `rkdv book`, which supplies the title and the contents from book.toml."""

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
]
author = "the course's contributors"
nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 2
autodoc_member_order = "bysource"
autodoc_typehints = "none"
default_role = "literal"
napoleon_use_ivar = True

html_theme = "sphinx_book_theme"
html_static_path = ["static"]
html_css_files = ["book.css"]
html_show_copyright = False
html_sourcelink_suffix = ""
html_context = {"default_mode": "light"}
html_theme_options = {"use_download_button": True, "use_fullscreen_button": False}
mathjax3_config = {"chtml": {"scale": 0.88}}
