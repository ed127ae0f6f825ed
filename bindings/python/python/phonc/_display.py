"""How results show themselves at the prompt and in a notebook."""

from base64 import b64encode
from html import escape

_STYLE = """<style>
.phonc th, .phonc td { text-align: left !important; }
.phonc pre { white-space: pre; overflow-x: auto; font-family: "DejaVu Sans Mono", monospace !important; }
.phonc th { white-space: nowrap; }
.phonc .wide { overflow-x: auto; }
.phonc h4 { margin: 1em 0 0.2em !important; }
.phonc p { margin: 0.3em 0 !important; }
</style>"""


class Shown:
    """Shows itself as the command prints it."""

    text: str

    def __repr__(self) -> str:
        return self.text.rstrip("\n")


def framed(html: str) -> str:
    # Without the last two classes, MathJax would take `$1 … $1` for a formula.
    return f'<div class="phonc tex2jax_ignore mathjax_ignore">{_STYLE}{html}</div>'


def preformatted(text: str) -> str:
    return f"<pre>{escape(text)}</pre>"


def image(svg: bytes, description: str) -> str:
    return f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{b64encode(svg).decode()}">'
