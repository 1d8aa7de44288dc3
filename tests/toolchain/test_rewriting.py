"""What the build folds, expands and joins must compute what the source does."""

import importlib
import itertools
import sys
from textwrap import dedent

import pytest

from flashgeo._runtime import compiler
from flashgeo_host import InputError
from flashgeo_host._toolchain.link import link

MARKS = "from ._runtime.compiler import TYPE_CHECKING, const, inline, micropython, register\n"
BULK = "".join(f"filler_{n} = {n}\n" for n in range(120))  # so that a module is not small
_numbers = itertools.count()


def sources(**modules):
    texts = {name: MARKS + dedent(text) for name, text in modules.items()}
    return {name: text.encode() for name, text in ({"__init__": "", "dataset": ""} | texts).items()}


@pytest.fixture
def package(tmp_path, monkeypatch):
    """Writes the texts as a package, and imports its `user`."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr("builtins.micropython", compiler.micropython, raising=False)

    def package(texts):
        name = f"example_{next(_numbers)}"
        (tmp_path / name).mkdir()
        monkeypatch.setitem(sys.modules, f"{name}._runtime.compiler", compiler)
        for module, text in texts.items():
            (tmp_path / name / f"{module}.py").write_text(text)
        importlib.invalidate_caches()
        return importlib.import_module(f"{name}.user")

    return package


PARTS = """
    WIDTH = const(2 * 3)
    BACK = const(-WIDTH)

    @inline
    def doubled(value: int) -> int:
        return value + value

    @inline
    def ordered(a, b):
        if a > b:
            return b, a
        return a, b

    @inline
    def halvings(size):
        count = 0
        while size > 0:
            size >>= 1
            count += 1
        return count

    @inline
    def is_far(a, b):
        low, high = ordered(a, b)
        if low < 0:
            return False
        return high - low > WIDTH // 2

    @inline
    def note(log, value):
        if not value:
            return
        log.append(doubled(value))

    @inline
    def odd_ones(first, last):
        at = first - 1
        while at < last:
            at += 1
            if not at & 1:
                continue
            yield at
"""


@pytest.mark.parametrize(
    "body",
    [
        "return doubled(a) * BACK - b ** 2 + BACK ** 2",
        "a, b = ordered(a, b); return a - 2 * b",
        "b, a = ordered(a, b); return a - 2 * b",
        "a, b = ordered(b, a - 1); return a - 2 * b",
        "return ordered(a * b, a)",
        "size = a; count = halvings(size); return size, count",
        "count = a; b = halvings(count + b); return count, b",
        "size = halvings(a + b); return size, a",
        "a = b = halvings(a * b); return a, b",
        "if is_far(a, b):\n  a += 1\nelif is_far(b, 0):\n  a += 2\nelse:\n  a += 3\nreturn a",
        "log = []; note(log, a); note(log, a - b); return log",
        "log = []\nfor at in odd_ones(a, b):\n  b -= 1\n  log.append(at)\nreturn log, b",
        "log = []\nfor at in odd_ones(a, b):\n  at += 1\n  log.append(at)\nreturn log",
        "for n in odd_ones(a, b):\n  if n == 3:\n    break\nelse:\n  n = 99\nreturn n",
        "log = []\nfor n in odd_ones(a, b):\n  for m in odd_ones(n, b):\n    log.append((n, m))\n"
        "return log",
    ],
)
def test_an_expansion_computes_what_the_call_does(package, body):
    names = "BACK, doubled, halvings, is_far, note, odd_ones, ordered"
    user = f"from ._parts import {names}\ndef f(a, b):\n " + body.replace("\n", "\n ")
    texts = sources(_parts=PARTS, user=user)
    files = link(texts).files
    assert files.keys() == {"__init__", "dataset", "user"}
    assert files["user"].count("def ") == 1
    source, built = package({name: text.decode() for name, text in texts.items()}), package(files)
    for a, b in itertools.product(range(-2, 8), repeat=2):
        assert built.f(a, b) == source.f(a, b)


def test_only_what_a_board_runs_is_left():
    user = '''
        from ._parts import WIDTH
        if TYPE_CHECKING:
            from typing import Any
        LIMIT = const(WIDTH + 1)
        _FIRST = const(0)

        def f(words: "Any", at: int) -> "Any":
            """A docstring."""
            a: int = words[at + _FIRST]
            a, at = at, a << LIMIT - 1
            return a

        @micropython.viper
        @register("at")
        def g(words: ptr32, first: int) -> int:
            at = first + 1
            return words[at]
    '''
    assert link(sources(_parts=PARTS, user=user)).files["user"] == dedent("""\
        LIMIT = 7

        def f(words, at):
            a = words[at]
            a, at = at, a << 6
            return a

        @micropython.viper
        def g(words: ptr32, at: int) -> int:
            first = at
            at = first + 1
            return words[at]
    """)


def test_modules_share_a_file_if_they_are_loaded_together_or_are_small(package):
    library = link(
        sources(
            _shared="def one(): return 1\n" + BULK,
            _own="from ._shared import one\ndef two(): return 2 * one()\n" + BULK,
            _small="from ._shared import one as unit\ndef three(): return 3 * unit()",
            _late="from ._shared import one\ndef four(): return 4 * one()\n" + BULK,
            other="from ._shared import one\nfrom ._small import three\n" + BULK.replace("f", "g"),
            third="from ._shared import one\n" + BULK,
            user="""
                from ._own import two
                from ._small import three
                def f():
                    from ._late import four
                    return two(), three(), four()
            """,
        )
    )
    assert [library.homes[name] for name in ("_own", "_small", "_late")] == [
        "user",
        "_shared",
        "_late",
    ]
    assert library.needed_by({"user"}) == {"user", "_shared", "_late"}
    assert library.needed_by({"other"}) == {"other", "_shared"}
    user = package(library.files)
    assert f"{user.__package__}._late" not in sys.modules
    assert user.f() == (2, 3, 4)


@pytest.mark.parametrize(
    ("user", "cause"),
    [
        ("def f(:", "user.py, line 2"),
        ("\0", "null bytes"),
        ("from ._parts import missing", "_parts.py lacks it"),
        ("from ._missing import name", "_missing is no module"),
        ("from . import _parts", "import names from one"),
        ("from .user import f", "import each other"),
        ("NAME = const(1.5)", "no int"),
        ("from ._parts import WIDTH\ndef f(WIDTH): pass", "WIDTH is a constant"),
        ("from ._parts import doubled\nf = doubled", "can only be called"),
        ("from ._parts import doubled\ndef f(): return doubled(input())", "name its value first"),
        ("from ._parts import doubled\ndef f(a): return doubled(value=a)", "by position"),
        ("from ._parts import halvings\ndef f(a): return 1 + halvings(a)", "one of its own"),
        ("table = []\n@inline\ndef f(): return table", "pass it table"),
        ("@inline\ndef f(a=1): return a", "plain parameters"),
        ("@inline\ndef f(a):\n while a: return 1\ndef g(a): return f(a)", "use a flag"),
        ("@inline\ndef f():\n yield 1\ndef g():\n for a in f(): pass", "last `while`"),
        ("@micropython.viper\n@register('b')\ndef f(a: int): b = a", "int second argument"),
        ("from ._parts import f as g\ndef f(): return g()", "also a name of _parts"),
    ],
)
def test_source_that_cannot_be_built_is_refused_with_its_place(user, cause):
    with pytest.raises(InputError, match=r"cannot be built: in user") as refusal:
        link(sources(_parts=dedent(PARTS) + "def f(): pass", user=user))
    assert cause in str(refusal.value)
