# Safer spellings of C library calls, and reports of calls that cannot be made safe.
rules:
  - id: legacy-memory-function
    language: c
    message: $NAME was removed from POSIX; use $BY
    rule:
      pattern: $OLD
      not: { matches: file-defines-either }
    utils:
      # The file may have a function of its own by the old name, or make the new function out of the old.
      file-defines-either: &file-defines-either
        inside:
          kind: translation_unit
          stopBy: end
          has:
            stopBy: { kind: compound_statement }
            any:
              - kind: function_definition
                has: { field: declarator, regex: '^[\s*]*($NAME|$BY)\b' }
              - any: [{ kind: preproc_function_def }, { kind: preproc_def }]
                has: { field: name, regex: ^($NAME|$BY)$ }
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

  - id: legacy-string-function
    language: c
    message: $NAME was removed from POSIX; use $BY
    rule:
      pattern: $NAME($S, $C)
      not: { matches: file-defines-either }
      inside:
        kind: translation_unit
        stopBy: end
        not: { has: { kind: declaration, has: { field: declarator, regex: '^[\s*]*$NAME\b' } } }
        has: { kind: system_lib_string, regex: ^<strings?\.h>$, stopBy: end }
    utils: { file-defines-either: *file-defines-either }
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

  - id: malloc-product
    language: c
    message: The product can overflow; calloc checks it
    rule:
      any:
        - pattern: malloc($COUNT * $SIZE)
          has: { has: { has: { field: right, kind: sizeof_expression } } }
        - pattern: malloc($SIZE * $COUNT)
          has: { has: { has: { field: left, kind: sizeof_expression } } }
      not: { matches: file-defines-either }
    utils: { file-defines-either: *file-defines-either }
    fix: calloc($COUNT, $SIZE)
    resolve: true
    table: [{ NAME: malloc, BY: calloc }]
    tests:
      - input: void f(void) { a = malloc((n + 1) * sizeof *a); b = malloc(sizeof(struct s) * n); }
        output: void f(void) { a = calloc(n + 1, sizeof *a); b = calloc(n, sizeof(struct s)); }
      - input: void f(void) { a = malloc(n * sizeof *a + 1); b = malloc(w * h); }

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
        any: [{ has: { kind: else_clause } }, *file-defines-either]
    table: &free [{ NAME: free, BY: free }]
    constraints: &no-effect
      P: { not: { regex: '\+\+|--|=|\w\s*\(' } }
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
    message: $OLD can write past the end of $BUFFER
    pattern: $OLD($BUFFER, $$$ARGUMENTS)
    constraints: { BUFFER: { declaredAs: array } }
    fix: $NEW($BUFFER, sizeof($BUFFER), $$$ARGUMENTS)
    resolve: true
    table:
      - { OLD: sprintf, NEW: snprintf }
      - { OLD: vsprintf, NEW: vsnprintf }
    tests:
      - input: void f(void) { char s[9]; sprintf(s, "%d", n); }
        output: void f(void) { char s[9]; snprintf(s, sizeof(s), "%d", n); }
      - name: sizeof would measure a pointer
        input: void f(char s[9], char *t) { sprintf(s, "%d", n); sprintf(t, "%d", n); }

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
