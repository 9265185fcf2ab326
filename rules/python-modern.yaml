# Upgrades to Python 3.9 and later, and reports of what newer versions have removed.
rules:
  - id: unittest-alias
    language: python
    message: $OLD was removed from unittest; use $NEW
    rule:
      pattern: self.$OLD
      has: { field: object, not: { origin: local } }
      not:
        any:
          - &target
            any:
              - inside: { kind: assignment, field: left }
              - inside: { kind: pattern_list }
              - inside: { kind: delete_statement, stopBy: { not: { kind: expression_list } } }
          # A class with its own method by the new name may be calling the old one from it.
          - &overriding
            inside:
              kind: class_definition
              stopBy: end
              has: { kind: function_definition, stopBy: end, has: { field: name, regex: ^$NEW$ } }
    fix: self.$NEW
    table:
      - { OLD: assert_, NEW: assertTrue }
      - { OLD: assertAlmostEquals, NEW: assertAlmostEqual }
      - { OLD: assertEquals, NEW: assertEqual }
      - { OLD: assertNotAlmostEquals, NEW: assertNotAlmostEqual }
      - { OLD: assertNotEquals, NEW: assertNotEqual }
      - { OLD: assertNotRegexpMatches, NEW: assertNotRegex }
      - { OLD: assertRaisesRegexp, NEW: assertRaisesRegex }
      - { OLD: assertRegexpMatches, NEW: assertRegex }
      - { OLD: failIf, NEW: assertFalse }
      - { OLD: failIfAlmostEqual, NEW: assertNotAlmostEqual }
      - { OLD: failIfEqual, NEW: assertNotEqual }
      - { OLD: failUnless, NEW: assertTrue }
      - { OLD: failUnlessAlmostEqual, NEW: assertAlmostEqual }
      - { OLD: failUnlessEqual, NEW: assertEqual }
      - { OLD: failUnlessRaises, NEW: assertRaises }
    tests:
      - input: "class T(TestCase):\n    def test(self):\n        self.assertEquals(a, b)"
        output: "class T(TestCase):\n    def test(self):\n        self.assertEqual(a, b)"
      - name: the new name is overridden
        input: "class T(Base):\n    def assertEqual(self, a, b):\n        self.assertEquals(a, b)"
      - name: a method of the class's own
        input: "class T(Base):\n    def failIf(self, x):\n        self.failIf(not x)"

  - id: collections-abc-import
    language: python
    message: The abstract base classes are in collections.abc
    pattern: from collections import $$$NAMES
    constraints:
      NAMES: &abstract
        regex: '(?x) ^( AsyncGenerator | AsyncIterable | AsyncIterator | Awaitable | ByteString | Callable
          | Collection | Container | Coroutine | Generator | Hashable | ItemsView | Iterable | Iterator | KeysView
          | Mapping | MappingView | MutableMapping | MutableSequence | MutableSet | Reversible | Sequence | Set
          | Sized | ValuesView )\b'
    fix: from collections.abc import $$$NAMES
    tests:
      - input: from collections import Mapping, Set as AbstractSet
        output: from collections.abc import Mapping, Set as AbstractSet
      - input: from collections import OrderedDict

  - id: collections-abc-mixed-import
    language: python
    message: The abstract base classes are in collections.abc
    rule:
      pattern: from collections import $$$NAMES
      all: [{ has: { matches: abstract } }, { has: { matches: concrete } }]
    utils:
      name: { inside: { kind: import_from_statement, field: name } }
      abstract: { all: [{ matches: name }, *abstract] }
      concrete: { matches: name, not: *abstract }
    rewriters:
      - { id: abstract, rule: { pattern: $NAME, matches: abstract }, fix: $NAME }
      - { id: concrete, rule: { pattern: $NAME, matches: concrete }, fix: $NAME }
    transform:
      ABSTRACT: { rewrite: { source: $$$NAMES, rewriters: [abstract], joinBy: ", " } }
      CONCRETE: { rewrite: { source: $$$NAMES, rewriters: [concrete], joinBy: ", " } }
    fix: |
      from collections import $CONCRETE
      from collections.abc import $ABSTRACT
    tests:
      - input: from collections import Mapping, deque, Sized as S, namedtuple
        output: "from collections import deque, namedtuple\nfrom collections.abc import Mapping, Sized as S"
      - input: from collections import deque, namedtuple

  - id: collections-abc
    language: python
    message: $NAME is in collections.abc
    rule:
      pattern: collections.$NAME
      not: *target
    constraints: { NAME: *abstract }
    fix: collections.abc.$NAME
    resolve: true
    imports: [import collections.abc]
    tests:
      - input: "import collections\nisinstance(x, collections.Mapping)"
        output: "import collections\nimport collections.abc\nisinstance(x, collections.abc.Mapping)"
      - input: "import collections\ncollections.Counter()"
      - { name: a parameter, input: "def f(collections):\n    return collections.Set" }

  - id: renamed-in-module
    language: python
    message: $OLD is an old name of $NEW
    rule:
      pattern: $OLD
      not: *target
    fix: $NEW
    resolve: true
    table:
      - { OLD: base64.decodestring, NEW: base64.decodebytes }
      - { OLD: base64.encodestring, NEW: base64.encodebytes }
      - { OLD: configparser.SafeConfigParser, NEW: configparser.ConfigParser }
      - { OLD: logging.warn, NEW: logging.warning }
      - { OLD: threading.activeCount, NEW: threading.active_count }
      - { OLD: threading.currentThread, NEW: threading.current_thread }
    tests:
      - input: "import logging as log\nlog.warn('full')"
        output: "import logging as log\nlog.warning('full')"
      - input: "from threading import currentThread\ncurrentThread()"
        output: "from threading import current_thread\ncurrent_thread()"
      - { name: another module's, input: "from warnings import warn\nwarn('old')" }

  - id: renamed-method
    language: python
    message: $OLD is an old name of $NEW
    rule: { pattern: $OBJECT.$OLD($$$ARGUMENTS), not: *overriding }
    constraints: { OBJECT: { origin: $MODULE } }
    fix: $OBJECT.$NEW($$$ARGUMENTS)
    table:
      - { MODULE: logging, OLD: warn, NEW: warning }
      - { MODULE: threading, OLD: isAlive, NEW: is_alive }
      - { MODULE: threading, OLD: isSet, NEW: is_set }
      - { MODULE: threading, OLD: notifyAll, NEW: notify_all }
    tests:
      - input: "import logging\nlog = logging.getLogger()\nlog.warn('full')"
        output: "import logging\nlog = logging.getLogger()\nlog.warning('full')"
      - { name: an unknown object, input: "def f(log):\n    log.warn('full')" }

  - id: thread-daemon
    language: python
    message: setDaemon is deprecated; set daemon
    rule:
      pattern: $THREAD.setDaemon($FLAG)
      inside: { kind: expression_statement }
    constraints: { THREAD: { origin: threading }, FLAG: [literal, identifier] }
    fix: $THREAD.daemon = $FLAG
    tests:
      - input: "from threading import Thread\nt = Thread()\nt.setDaemon(True)"
        output: "from threading import Thread\nt = Thread()\nt.daemon = True"
      - { name: an unknown object, input: "def f(t):\n    t.setDaemon(True)" }

  - id: super-without-arguments
    language: python
    message: super() needs no arguments here
    rule:
      pattern: super($CLASS, $SELF)
      inside:
        kind: block
        stopBy: { matches: scope }
        inside:
          kind: function_definition
          has:
            field: parameters
            has:
              nthChild: { position: 1, ofRule: { not: { kind: comment } } }
              any: [{ pattern: $SELF }, { kind: typed_parameter, has: { pattern: $SELF } }]
            not: { has: { pattern: $CLASS } }
          any:
            - matches: in-the-class
            - inside: { kind: decorated_definition, matches: in-the-class }
    utils:
      scope:
        any:
          - kind: function_definition
          - kind: class_definition
          - kind: lambda
          - kind: generator_expression
          - kind: list_comprehension
          - kind: set_comprehension
          - kind: dictionary_comprehension
      # A decorator can put another class in this one's place, as `dataclass(slots=True)` does.
      in-the-class:
        inside:
          kind: block
          inside:
            kind: class_definition
            has: { field: name, pattern: $CLASS }
            not: { inside: { kind: decorated_definition } }
    fix: super()
    resolve: true
    tests:
      - input: "class A(B):\n    def f(self, x):\n        if x:\n            super(A, self).f(x)"
        output: "class A(B):\n    def f(self, x):\n        if x:\n            super().f(x)"
      - input: "class A(B):\n    @classmethod\n    def f(cls):\n        super(A, cls).f()"
        output: "class A(B):\n    @classmethod\n    def f(cls):\n        super().f()"
      - { name: another class, input: "class A(B):\n    def f(self):\n        super(B, self).f()" }
      - { name: another object, input: "class A(B):\n    def f(self, o):\n        super(A, o).f()" }
      - name: in a comprehension
        input: "class A(B):\n    def f(self):\n        return [super(A, self).f(x) for x in y]"
      - name: in an inner function
        input: "class A(B):\n    def f(self):\n        def g():\n            super(A, self).f()"

  - id: object-base
    language: python
    message: Every class inherits from object
    pattern: |
      class $NAME(object):
          $$$BODY
    fix: |
      class $NAME:
          $$$BODY
    resolve: true
    tests:
      - { input: "class A(object):\n    pass", output: "class A:\n    pass" }
      - { name: another object, input: "from builtins2 import object\nclass A(object):\n    pass" }

  - id: io-open
    language: python
    message: io.open is the builtin open
    rule: { pattern: io.open($$$ARGUMENTS), not: { regex: ^open\b } }
    fix: open($$$ARGUMENTS)
    resolve: true
    tests:
      - { input: "import io\n\nio.open(path)", output: open(path) }
      - { name: open is taken, input: "import io\ndef open(p):\n    return io.open(p)", skipped: 1 }

  - id: universal-newlines-mode
    language: python
    message: The mode U was removed; it is the default
    pattern: open($PATH, $MODE)
    constraints: { PATH: expression, MODE: { regex: ^.(U|rU|Ur).$, kind: string } }
    fix: open($PATH)
    resolve: true
    tests:
      - { input: "open(p, 'rU')", output: open(p) }
      - input: open(p, 'rb')

  - id: os-error
    language: python
    message: $OLD is an old name of OSError
    rule:
      pattern: $OLD
      not: *target
    fix: OSError
    resolve: true
    table:
      - { OLD: EnvironmentError }
      - { OLD: IOError }
      - { OLD: os.error }
      - { OLD: select.error }
      - { OLD: socket.error }
    tests:
      - input: "import socket\ntry: socket.socket()\nexcept socket.error: raise IOError"
        output: "import socket\ntry: socket.socket()\nexcept OSError: raise OSError"
      - { name: a target, input: "import socket\nold, socket.error = None, Fake\ndel socket.error" }
      - { name: a class of one's own, input: "class IOError(Exception): pass\nraise IOError" }

  - id: repeated-os-error
    language: python
    message: OSError is caught twice
    rule:
      pattern: ($$$BEFORE, OSError, $$$BETWEEN, OSError, $$$AFTER)
      inside: &handler { kind: except_clause, stopBy: { not: { kind: as_pattern } } }
    fix: ($$$BEFORE, OSError, $$$BETWEEN, $$$AFTER)
    repeat: true
    tests:
      - input: "try: f()\nexcept (OSError, KeyError, OSError, OSError): pass"
        output: "try: f()\nexcept (OSError, KeyError): pass"
      - input: pair = (OSError, OSError)

  - id: lone-os-error
    language: python
    message: One exception needs no tuple
    rule: { pattern: "(OSError,)", inside: *handler }
    fix: OSError
    tests:
      - input: "try: f()\nexcept (OSError,) as error: pass"
        output: "try: f()\nexcept OSError as error: pass"
      - input: errors = (OSError,)

  - id: typing-text
    language: python
    message: typing.Text is str
    pattern: typing.Text
    fix: str
    resolve: true
    tests:
      - input: "from typing import List, Text\nnames: List[Text]"
        output: "from typing import List\nnames: List[str]"
      - { name: another module's, input: "from tkinter import Text\nText(root)" }

  - id: pipes-quote
    language: python
    message: pipes was removed; quote is in shlex
    pattern: pipes.quote
    fix: shlex.quote
    resolve: true
    imports: [import shlex]
    tests:
      - { input: "import pipes\npipes.quote(s)", output: "import shlex\nshlex.quote(s)" }
      - { name: another module's, input: "from urllib.parse import quote\nquote(s)" }

  - id: empty-literal
    language: python
    message: Write $NEW for $OLD()
    pattern: $OLD()
    fix: $NEW
    resolve: true
    table:
      - { OLD: dict, NEW: "{}" }
      - { OLD: list, NEW: "[]" }
      - { OLD: tuple, NEW: "()" }
    tests:
      - { input: "a = dict(), list(), tuple(), set()", output: "a = {}, [], (), set()" }
      - { name: a parameter, input: "def f(dict):\n    return dict()" }

  - id: set-literal
    language: python
    message: Write a set literal
    rule:
      any:
        - pattern: set([$$$ITEMS])
        - pattern: set(($$$ITEMS,))
    when: len($$$ITEMS) > 0
    fix: "{$$$ITEMS}"
    resolve: true
    tests:
      - { input: "a = set([1, 2]), set((3,))", output: "a = {1, 2}, {3}" }
      - { name: "{} is a dictionary", input: "a = set([]), set((x))" }

  - id: comprehension
    language: python
    message: Write a comprehension
    pattern: $OLD
    fix: $NEW
    resolve: true
    table:
      - { OLD: "set([$E for $X in $XS])", NEW: "{$E for $X in $XS}" }
      - { OLD: "set([$E for $X in $XS if $IF])", NEW: "{$E for $X in $XS if $IF}" }
      - { OLD: "dict([($K, $V) for $X in $XS])", NEW: "{$K: $V for $X in $XS}" }
      - { OLD: "dict([($K, $V) for $X in $XS if $IF])", NEW: "{$K: $V for $X in $XS if $IF}" }
    tests:
      - input: a = set([f(x) for x in xs]), dict([(k, 0) for k in ks if k])
        output: "a = {f(x) for x in xs}, {k: 0 for k in ks if k}"
      - { name: no pairs, input: "a = dict([p for p in ps])" }

  - id: unbounded-lru-cache
    language: python
    message: functools.cache is an lru_cache without a bound
    pattern: functools.lru_cache(maxsize=None)
    fix: functools.cache
    resolve: true
    tests:
      - input: "from functools import lru_cache\n@lru_cache(maxsize=None)\ndef f(): pass"
        output: "from functools import cache\n@cache\ndef f(): pass"
      - input: "import functools\n@functools.lru_cache(maxsize=8)\ndef f(): pass"

  - id: subprocess-text
    language: python
    message: universal_newlines is an old name of text
    pattern: subprocess.$RUN($$$BEFORE, universal_newlines=True, $$$AFTER)
    constraints:
      AFTER: { not: { kind: dictionary_splat } }
    fix: subprocess.$RUN($$$BEFORE, text=True, $$$AFTER)
    resolve: true
    table: [{ RUN: run }, { RUN: Popen }, { RUN: check_output }]
    tests:
      - input: "import subprocess as sp\nsp.run(cmd, universal_newlines=True)"
        output: "import subprocess as sp\nsp.run(cmd, text=True)"
      - name: text may be among the rest
        input: "import subprocess\nsubprocess.run(cmd, universal_newlines=True, **options)"

  - id: removed-function
    language: python
    severity: warning
    message: $OLD is deprecated or removed. $NEW is near, but does not behave the same
    pattern: $OLD
    resolve: true
    table:
      - { OLD: asyncio.coroutine, NEW: async def }
      - { OLD: cgi.escape, NEW: html.escape }
      - { OLD: datetime.datetime.utcnow, NEW: datetime.now(timezone.utc) }
      - { OLD: fractions.gcd, NEW: math.gcd }
      - { OLD: inspect.getargspec, NEW: inspect.signature }
      - { OLD: time.clock, NEW: time.perf_counter }
    tests:
      - { input: "from datetime import datetime\ndatetime.utcnow()", matches: 1 }
      - { name: another module's, input: "from arrow import utcnow\nutcnow()" }
