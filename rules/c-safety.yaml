# Safer spellings of C library calls, and reports of calls that cannot be made safe.
rules:
  - id: legacy-memory-function
    language: c
    message: $NAME was removed from POSIX; use $BY
    rule:
      pattern: $OLD
      not:
        any:
          - matches: stands-in
          # bzero and bcopy have no value.
          - {
              regex: ^b(zero|copy),
              inside: { any: [{ kind: return_statement }, { kind: conditional_expression }] },
            }
    utils:
      &guards # The file may have a function of its own by the old name, or make the new function out of the old.
      file-defines-either:
        inside:
          kind: translation_unit
          stopBy: end
          has:
            stopBy: { kind: compound_statement }
            any:
              - kind: function_definition
                has: { field: declarator, regex: '^[^(]*\(?\b($NAME|$BY)\)?\s*\(' }
              - kind: declaration
                any:
                  - has: { field: declarator, regex: '^[\s*]*\(\s*\*\s*($NAME|$BY)\b' }
                  - { regex: ^static\b, has: { field: declarator, regex: '^[\s*]*($NAME|$BY)\b' } }
              - any: [{ kind: preproc_function_def }, { kind: preproc_def }]
                has: { field: name, regex: ^($NAME|$BY)$ }
      # Code that is compiled where the new function is missing, or that a macro elsewhere may give its name.
      stands-in:
        any:
          - matches: file-defines-either
          - has: { field: function, declaredAs: macro }
          - inside:
              kind: function_definition
              stopBy: end
              has: { field: declarator, regex: '^[^(]*$BY\s*\(' }
          - inside:
              stopBy: end
              any:
                - all: [{ matches: conditional }, { matches: condition-tests-for-either }]
                - { matches: conditional, has: { field: alternative, regex: . }, regex: \b$BY\s*\( }
                - { kind: preproc_arm, inside: { regex: \b$BY\s*\( } }
                - follows: { kind: directive, matches: tests-for-either }
      conditional:
        any:
          [{ kind: preproc_if }, { kind: preproc_ifdef }, { kind: preproc_elif }, { kind: preproc_elifdef }]
      condition-tests-for-either:
        any:
          - has: { field: condition, matches: tests-for-either }
          - has: { field: name, matches: tests-for-either }
      tests-for-either: { regex: "(?i)(^|[^a-z])($NAME|$BY)($|[^a-z_]|_[^h])" }
    fix: $NEW
    resolve: true
    imports: &string ["#include <string.h>"]
    table:
      - { NAME: bzero, BY: memset, OLD: "bzero($P, $N)", NEW: "memset($P, 0, $N)" }
      - { NAME: bcopy, BY: memmove, OLD: "bcopy($FROM, $TO, $N)", NEW: "memmove($TO, $FROM, $N)" }
      - { NAME: bcmp, BY: memcmp, OLD: "bcmp($A, $B, $N)", NEW: "memcmp($A, $B, $N)" }
    tests:
      - input: "#include <strings.h>\nvoid f(void) { bzero(p, 4); bcopy(src, dst, 4); }"
        output: "#include <strings.h>\n#include <string.h>\nvoid f(void) { memset(p, 0, 4); memmove(dst, src, 4); }"
      - { name: a member, input: "void f(void) { ops->bzero(p, 4); }" }
      - name: memset made out of bzero
        input: "void *memset(void *p, int c, size_t n) { if (!c) bzero(p, n); return p; }"
      - name: the arm for systems without memset
        input: "void f(void) {\n#ifdef MODERN\n  memset(p, 0, 4);\n#else\n  bzero(p, 4);\n#endif\n}"
      - input: "#if !HAVE_MEMMOVE\n#define MOVE(to, from, n) bcopy(from, to, n)\n#endif"
      - input: "void f(void) {\n  if (p)\n#ifdef MODERN\n    memset(p, 0, 4);\n#else\n    bzero(p, 4);\n#endif\n}"
      - input: "void *rpl_memmove(void *to, void *from, size_t n) { bcopy(from, to, n); return to; }"
      - {
          name: a pointer of the file's own,
          input: "void (*bzero)(void *, int);\nvoid f(void) { bzero(p, 4); }",
        }
      - name: under an include guard
        input: "#ifndef A_H\n#include <string.h>\nvoid f(void) { memset(p, 1, 4); bzero(q, 4); }\n#endif"
        output: "#ifndef A_H\n#include <string.h>\nvoid f(void) { memset(p, 1, 4); memset(q, 0, 4); }\n#endif"

  - id: legacy-string-function
    language: c
    message: $NAME was removed from POSIX; use $BY
    rule:
      pattern: $NAME($S, $C)
      not:
        {
          any:
            [
              { matches: stands-in },
              { has: { field: function, any: [{ declaredAs: function }, { declaredAs: pointer }] } },
            ],
        }
      inside: &has-string-header
        kind: translation_unit
        stopBy: end
        has: { kind: system_lib_string, regex: ^<strings?\.h>$, stopBy: end }
    utils: *guards
    fix: $BY($S, $C)
    resolve: true
    imports: *string
    table:
      - { NAME: index, BY: strchr }
      - { NAME: rindex, BY: strrchr }
    tests:
      - input: "#include <string.h>\nvoid f(void) { p = rindex(s, '/'); }"
        output: "#include <string.h>\nvoid f(void) { p = strrchr(s, '/'); }"
      - { name: not the library's, input: "#include \"grid.h\"\nvoid f(void) { i = index(x, y); }" }
      - name: the file's own, in a conditional
        input: "#include <string.h>\n#if GRID\nint index(int, int);\n#endif\nvoid f(void) { i = index(x, y); }"

  - id: legacy-function-left
    language: c
    severity: warning
    message: If $NAME is the library's, it was removed from POSIX; use $BY where that exists
    rule:
      pattern: $NAME($$$)
      not:
        {
          any: [{ matches: file-defines-either }, { regex: ^r?index\b, not: { inside: *has-string-header } }],
        }
    utils: *guards
    resolve: true
    table:
      - { NAME: bzero, BY: memset }
      - { NAME: bcopy, BY: memmove }
      - { NAME: bcmp, BY: memcmp }
      - { NAME: index, BY: strchr }
      - { NAME: rindex, BY: strrchr }
    tests:
      - { input: "#ifndef HAVE_MEMSET\nvoid f(void) { bzero(p, 4); }\n#endif", matches: 1 }
      - { name: the file's own, input: "int index(int x, int y) { return index(y, x); }" }

  - id: malloc-product
    language: c
    message: The product can overflow; calloc checks it
    rule:
      any: &products
        - pattern: malloc($COUNT * $SIZE)
          has: { has: { has: { field: right, kind: sizeof_expression } } }
        - pattern: malloc($SIZE * $COUNT)
          has: { has: { has: { field: left, kind: sizeof_expression } } }
      not: { any: [{ matches: stands-in }, { matches: declares-only-the-old }] }
    constraints:
      {
        COUNT:
          {
            not:
              {
                any:
                  [
                    { matches: fraction },
                    { not: { matches: whole }, has: { matches: fraction, stopBy: { matches: whole } } },
                  ],
              },
          },
      }
    utils: &more-guards
      <<: *guards
      # Without the header, the new function would have no prototype.
      declares-only-the-old:
        inside:
          kind: translation_unit
          stopBy: end
          all:
            - has: { kind: declaration, stopBy: end, has: { field: declarator, regex: '^[\s*]*$NAME\s*\(' } }
            - not: { regex: '<$HEADER\.h>|\b$BY\s*\(' }
      # calloc would round the count down before it multiplies.
      fraction:
        any:
          - all: [{ not: { type: unknown } }, { type: [float, double, long double] }]
          - kind: call_expression
            regex: ^(sqrt|cbrt|pow|exp2?|log(2|10)?|fabs|fmod|fmin|fmax|atof|strtod)[fl]?\b
      whole: { any: [{ kind: cast_expression }, { kind: call_expression }, { kind: sizeof_expression }] }
    fix: calloc($COUNT, $SIZE)
    resolve: true
    table: [{ NAME: malloc, BY: calloc, HEADER: stdlib }]
    tests:
      - input: void f(void) { a = malloc((n + 1) * sizeof *a); b = malloc(sizeof(struct s) * n); }
        output: void f(void) { a = calloc(n + 1, sizeof *a); b = calloc(n, sizeof(struct s)); }
      - input: void f(void) { a = malloc(n * sizeof *a + 1); b = malloc(w * h); }
      - name: fractions
        input: |
          #define GROWTH 1.5
          typedef float ratio;
          struct table { ratio load; };
          void f(double scale, struct table *t) {
              a = malloc(1.5 * sizeof *a), b = malloc(n * GROWTH * sizeof *b), c = malloc(sizeof *c * (scale + 1));
              d = malloc(t->load * n * sizeof *d), e = malloc((double)n / 2 * sizeof *e);
          }
      - name: a fraction that is cast
        input: void f(void) { a = malloc((size_t)(n * 1.5) * sizeof *a); }
        output: void f(void) { a = calloc((size_t)(n * 1.5), sizeof *a); }
      - {
          name: calloc is not declared,
          input: "char *malloc();\nvoid f(void) { a = malloc(n * sizeof *a); }",
        }

  - id: malloc-product-left
    language: c
    message: The product can overflow, but calloc may not do the same here
    rule: { any: *products, not: { matches: file-defines-either } }
    utils: *guards
    resolve: true
    table: [{ NAME: malloc, BY: calloc }]
    tests:
      - { input: "void f(void) { a = malloc(1.5 * sizeof *a); }", matches: 1 }
      - input: void f(void) { a = malloc(w * h); }

  - id: null-test-before-free
    language: c
    message: free accepts a null pointer
    rule:
      any:
        - pattern: if ($TEST) free($P);
        - pattern: if ($TEST) { free($P); }
      has: &tests-for-null
        field: condition
        has:
          { any: [{ pattern: $P }, { pattern: $P != NULL }, { pattern: NULL != $P }, { pattern: $P != 0 }] }
      not: &has-else-or-own-free
        any:
          [
            { has: { kind: else_clause } },
            { matches: file-defines-either },
            { has: { stopBy: end, regex: ^free$, declaredAs: macro } },
          ]
    utils: *guards
    table: &free [{ NAME: free, BY: free }]
    constraints: &no-effect
      P: { not: { regex: '\+\+|--|=|[\w)\]]\s*\(' } }
    fix: free($P);
    resolve: true
    tests:
      - input: void f(void) { if (p) free(p); if (s->q != NULL) { free(s->q); } }
        output: void f(void) { free(p); free(s->q); }
      - { name: another free, input: "#define free put\nvoid f(void) { if (p) free(p); }" }
      - input: void f(void) { if (p) free(p->name); if (q) free(q); else warn(); if (*v++) free(*v++); }

  - id: null-test-before-free-and-reset
    language: c
    message: free accepts a null pointer
    rule:
      pattern: if ($TEST) { free($P); $P = NULL; }
      has: *tests-for-null
      not: *has-else-or-own-free
    utils: *guards
    table: *free
    constraints: *no-effect
    fix: |
      free($P);
      $P = NULL;
    resolve: true
    tests:
      - input: "void f(void)\n{\n\tif (p) {\n\t\tfree(p);\n\t\tp = NULL;\n\t}\n}"
        output: "void f(void)\n{\n\tfree(p);\n\tp = NULL;\n}"
      - input: void f(void) { if (p) { free(p); q = NULL; } }

  - id: unbounded-sprintf
    language: c
    message: $NAME can write past the end of $BUFFER
    rule:
      pattern: $NAME($BUFFER, $$$ARGUMENTS)
      not:
        any:
          - matches: stands-in
          - matches: declares-only-the-old
          # Appending by `sprintf(s, "%s!", s)` happens to work in many libraries, and with snprintf it does not.
          - has:
              field: arguments
              has:
                not: { nthChild: 1 }
                any: [{ pattern: $BUFFER }, { has: { pattern: $BUFFER, stopBy: end } }]
    utils: *more-guards
    constraints: { BUFFER: { declaredAs: array } }
    fix: $TO($BUFFER, sizeof($BUFFER), $$$ARGUMENTS)
    resolve: true
    # Either bounded function may be made of the other.
    table: &printers
      - { NAME: sprintf, TO: snprintf, BY: v?snprintf, HEADER: stdio }
      - { NAME: vsprintf, TO: vsnprintf, BY: v?snprintf, HEADER: stdio }
    tests:
      - input: void f(void) { char s[9]; sprintf(s, "%d", n); }
        output: void f(void) { char s[9]; snprintf(s, sizeof(s), "%d", n); }
      - name: sizeof would measure a pointer
        input: void f(char s[9], char *t) { sprintf(s, "%d", n); sprintf(t, "%d", n); }
      - name: a fallback
        input: int snprintf(char *s, size_t n, char *f, ...) { char t[99]; return vsprintf(t, f, a); }
      - input: "void f(void) {\n  char s[9];\n#ifndef HAVE_SNPRINTF\n  sprintf(s, t);\n#endif\n}"
      - { name: appending, input: 'void f(void) { char s[9]; sprintf(s, "%s!", s); }' }

  - id: unbounded-sprintf-left
    language: c
    severity: warning
    message: $NAME can write past the end of $BUFFER, but $TO may not do the same here
    pattern: $NAME($BUFFER, $$$)
    constraints: { BUFFER: { declaredAs: array } }
    resolve: true
    table: *printers
    tests:
      - { input: 'void f(void) { char s[9]; sprintf(s, "%s!", s); }', matches: 1 }
      - input: void f(char *s) { sprintf(s, "!"); }

  - id: gets
    language: c
    severity: warning
    message: gets cannot know the size of $BUFFER; use fgets, which keeps the newline
    pattern: gets($BUFFER)
    resolve: true
    tests:
      - { input: "void f(void) { gets(line); }", matches: 1 }
      - input: void f(void) { port->gets(line); }

  - id: realloc-overwrites
    language: c
    severity: warning
    message: If realloc fails, the old $P is lost; assign to a temporary first
    rule:
      any:
        - pattern: $P = realloc($P, $_)
        - pattern: $P = ($_)realloc($P, $_)
    resolve: true
    tests:
      - { input: "void f(void) { p = realloc(p, n); s->v = (int *)realloc(s->v, n); }", matches: 2 }
      - input: void f(void) { bigger = realloc(p, n); }

  - id: format-from-a-variable
    language: c
    severity: warning
    message: A % in $TEXT is read as a format; write "%s" before it
    rule:
      any:
        - pattern: printf($TEXT)
        - pattern: fprintf($_, $TEXT)
        - pattern: syslog($_, $TEXT)
    constraints:
      TEXT: { any: [{ declaredAs: pointer }, { kind: field_expression }, { kind: subscript_expression }] }
    resolve: true
    tests:
      - { input: "void f(char *s) { printf(s); fprintf(stderr, argv[1]); }", matches: 2 }
      - input: void f(char *s) { printf("%s", s); printf(USAGE); }

  - id: unbounded-scanf
    language: c
    severity: warning
    message: "%s without a width can write past the end of its buffer"
    rule:
      any:
        - pattern: scanf($FORMAT, $$$)
        - pattern: fscanf($_, $FORMAT, $$$)
    constraints: { FORMAT: { kind: string_literal, regex: '(^|[^%])(%%)*%[s\[]' } }
    resolve: true
    tests:
      - { input: 'void f(void) { scanf("%d %s", &n, s); }', matches: 1 }
      - input: void f(void) { scanf("%9s %*s %%s", s); }

  - id: unbounded-copy
    language: c
    severity: warning
    message: $COPY can write past the end of $BUFFER; snprintf stops there
    pattern: $COPY($BUFFER, $TEXT)
    constraints:
      BUFFER: { declaredAs: array }
      TEXT: { not: { kind: string_literal } }
    resolve: true
    table: [{ COPY: strcpy }, { COPY: strcat }]
    tests:
      - { input: "void f(char *t) { char s[9]; strcpy(s, t); }", matches: 1 }
      - input: void f(char *t) { char s[9]; strcpy(s, "none"); strcpy(t, s); }

  - id: size-of-a-pointer
    language: c
    severity: warning
    message: sizeof($P) is the size of the pointer, not of what it points to
    rule:
      any:
        - pattern: memset($P, $_, sizeof($P))
        - pattern: memcpy($P, $_, sizeof($P))
        - pattern: $P = malloc(sizeof($P))
    constraints: { P: { declaredAs: pointer } }
    resolve: true
    tests:
      - { input: "void f(struct s *p) { memset(p, 0, sizeof(p)); }", matches: 1 }
      - input: void f(struct s *p) { char a[4]; memset(a, 0, sizeof(a)); memset(p, 0, sizeof(*p)); }

  - id: memset-of-nothing
    language: c
    severity: warning
    message: This sets no byte; the value comes before the size
    pattern: memset($_, $VALUE, 0)
    constraints: { VALUE: { not: { regex: ^0$ } } }
    resolve: true
    tests:
      - { input: "void f(void) { memset(p, n, 0); }", matches: 1 }
      - input: void f(void) { memset(p, 0, n); }

  - id: temporary-name
    language: c
    severity: warning
    message: Another process can take the name that $NAME gives; mkstemp opens the file too
    pattern: $NAME($$$)
    resolve: true
    table: [{ NAME: mktemp }, { NAME: tempnam }, { NAME: tmpnam }]
    tests:
      - { input: "void f(void) { tmpnam(name); }", matches: 1 }
      - input: void f(void) { mkstemp(name); }
