import { linkSync, symlinkSync } from "node:fs";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { discover } from "../../src/run/files/discover.js";
import { projectOnDisk, projectSetup } from "../../src/run/files/disk.js";
import { sandbox } from "../support/sandbox.js";

function enter(contents, folder = ".") {
  const box = sandbox(
    Array.isArray(contents) ? Object.fromEntries(contents.map((name) => [name, ""])) : contents,
  );
  const previous = process.cwd();
  process.chdir(box.path(folder));
  onTestFinished(() => process.chdir(previous));
  return box;
}

const found = (paths = [], options = {}) => discover(paths, options).files.map(({ path }) => path);

test("knows files by extension in any case, and scripts by shebang", () => {
  enter({
    ...{ "a.C": "", "b.H": "", "c.PY": "", "d.pyi": "", "e.cpp": "", "f.txt": "", ".github/g.py": "" },
    ...{
      tool: "#!/usr/bin/env -S python3.11 -u\r\n",
      shell: "#!/bin/sh\npython\n",
      "page.cgi": "#!/usr/bin/python\n",
    },
  });
  expect(discover([]).files.map(({ path, language }) => `${path} ${language}`)).toEqual([
    ...[".github/g.py python", "a.C c", "b.H c", "c.PY python", "d.pyi python", "tool python"],
  ]);
  expect(found(["page.cgi", "f.txt", "a.C"], { languages: ["python"] })).toEqual(["page.cgi"]);
});

test("names every missing path", () => {
  enter(["a.c"]);
  expect(() => discover(["gone", "a.c", "lost.c"])).toThrow(/gone: no such file[^]*lost\.c: no such file/);
});

describe(".gitignore", () => {
  const sources = [
    "a.c",
    "a.gen.c",
    "top.c",
    "Top.c",
    "build/b.c",
    "src/top.c",
    "src/x.gen.c",
    "src/keep.gen.c",
  ].concat([
    "src/build/c.c",
    "lib/build/d.c",
    "lib/local.c",
    "lib/deep/local.c",
    "lib/deep/e.gen.c",
    "private.c",
  ]);
  const tree = {
    ...Object.fromEntries(sources.map((name) => [name, ""])),
    ".gitignore": "\ufeff*.gen.c\r\n/top.c\r\nbuild/\r\n",
    "src/.gitignore": "!keep.gen.c\n!build/\n",
    "lib/.gitignore": "/local.c\n",
  };

  test.each([".", "src", "lib/deep"])("agrees with git in %s", (cwd) => {
    const box = enter(tree, cwd);
    box.exec("git", ["init", "-q"]);
    box.write(".git/info/exclude", "private.c\n");
    const listed = box.exec("git", ["ls-files", "--others", "--exclude-standard", "*.c"], { cwd }).stdout;
    expect(found()).toEqual(listed.trim().split("\n"));
  });

  test("yields to a path that is named, and to noIgnore", () => {
    enter(tree);
    expect(found(["build", "a.gen.c", "lib/deep"])).toEqual(["a.gen.c", "build/b.c", "lib/deep/local.c"]);
    expect(found([], { noIgnore: true })).toEqual(sources.toSorted());
  });

  test("stops at the edge of a repository", () => {
    enter({ ".gitignore": "*.c\n", "a.c": "", "inner/.git": "gitdir: elsewhere", "inner/b.c": "" });
    expect(found()).toEqual(["inner/b.c"]);
  });
});

describe("in a repository", () => {
  function repository(contents, ...commands) {
    const box = enter(contents);
    const identity = ["-c", "user.name=a", "-c", "user.email=a@example.com"];
    for (const command of ["init -q", ...commands])
      expect(box.exec("git", [...identity, ...command.split(" ")]).status).toBe(0);
    return box;
  }
  const tree = { ".gitignore": "build/\n*.gen.c\n", "a.c": "", "a.gen.c": "", "b.gen.c": "" };
  const withBuild = { ...tree, "t/build/old.c": "", "t/build/new.c": "", "build/x/y/z.c": "" };
  const track = "add -f a.gen.c t/build/old.c";

  test("takes tracked files that a pattern matches", () => {
    repository(withBuild, track);
    expect(found()).toEqual(["a.c", "a.gen.c", "t/build/old.c"]);
    expect(found(["t"])).toEqual(["t/build/old.c"]);
  });

  test("searches an ignored folder that is named", () => {
    repository(withBuild, track);
    expect(found(["t/build"])).toEqual(["t/build/new.c", "t/build/old.c"]);
    expect(found(["build/x"])).toEqual(["build/x/y/z.c"]);
    expect(found(["t", "build"])).toEqual(["build/x/y/z.c", "t/build/old.c"]);
  });

  test("follows core.excludesFile and core.ignorecase", () => {
    const files = { ...tree, mine: "scratch/\n", "scratch/a.c": "", "Build/a.c": "" };
    repository(files, "config core.excludesFile mine", "config core.ignorecase true");
    expect(found()).toEqual(["a.c"]);
  });

  test("takes tracked files in node_modules, and no others", () => {
    repository(["node_modules/a.c", "web/node_modules/b.c"], "add node_modules");
    expect(found()).toEqual(["node_modules/a.c"]);
  });

  test("asks a repository inside another about its own files", () => {
    const inner = {
      "lib/.gitignore": "x*.c\n",
      "lib/x1.c": "",
      "lib/x2.c": "",
      "lib/c.gen.c": "",
      "lib/d/e.c": "",
    };
    repository({ ...tree, ...inner }, "init -q lib", "-C lib add -f x1.c");
    expect(found(["lib/d", "."])).toEqual(["a.c", "lib/c.gen.c", "lib/d/e.c", "lib/x1.c"]);
  });

  test.each([true, false])("a worktree shares info/exclude (git is installed: %s)", (hasGit) => {
    const box = repository(["a.c"], "add .", "commit -qm a", "worktree add -q other");
    box.write(".git/info/exclude", "private.c\n");
    box.write("other/private.c", "");
    if (!hasGit) vi.stubEnv("PATH", "");
    expect(found(["other"])).toEqual(["other/a.c"]);
  });

  test("without git, warns if what the patterns leave out may be tracked", () => {
    repository(withBuild, track);
    vi.stubEnv("PATH", "");
    const { files, warnings } = discover([]);
    expect(files.map(({ path }) => path)).toEqual(["a.c"]);
    expect(warnings.map(({ file }) => file)).toEqual(["a.gen.c"]);
    expect(discover(["build"]).warnings).toEqual([]);
  });

  afterEach(() => vi.unstubAllEnvs());
});

test("leaves out other people's code", () => {
  enter(["a.py", "env/pyvenv.cfg", "env/lib/b.py", "node_modules/c.c", ".git/hooks/d.py"]);
  expect(found()).toEqual(["a.py"]);
  expect(found([], { noIgnore: true })).toEqual(["a.py", "env/lib/b.py", "node_modules/c.c"]);
});

describe("exclude", () => {
  const files = ["a.c", "gen/b.c", "src/c_pb2.py", "src/gen/d.c"];
  test.each([
    ["gen", ["a.c", "src/c_pb2.py"]],
    ["gen/", ["a.c", "src/c_pb2.py"]],
    ["gen/**", ["a.c", "src/c_pb2.py", "src/gen/d.c"]],
    ["/gen", ["a.c", "src/c_pb2.py", "src/gen/d.c"]],
    ["./src/gen", ["a.c", "gen/b.c", "src/c_pb2.py"]],
    ["*_pb2.py", ["a.c", "gen/b.c", "src/gen/d.c"]],
    ["**/{a,d}.c", ["gen/b.c", "src/c_pb2.py"]],
  ])("%s, in a walk and among named files", (glob, left) => {
    enter(files);
    expect(found([], { exclude: [glob] })).toEqual(left);
    expect(found(files, { exclude: [glob] })).toEqual(left);
  });

  test.each([
    ["old (copy)", ["old (copy)/a.c"]],
    ["* (copy)", ["old (copy)/a.c"]],
    ["pages/[id]", ["pages/[id]/b.c"]],
    ["{{name}}", ["{{name}}/c.c"]],
    ["pages/[h-j]", ["pages/i/b.c"]],
    ["@(old copy|none)", ["old copy/a.c"]],
    ["pages\\i", ["pages/i/b.c"]],
    ["pages/\\[id\\]", ["pages/[id]/b.c"]],
  ])("%s leaves out %j", (glob, gone) => {
    const all = ["old (copy)/a.c", "old copy/a.c", "pages/[id]/b.c", "pages/i/b.c", "{{name}}/c.c"];
    enter(all);
    expect(found([], { exclude: [glob] })).toEqual(all.filter((path) => !gone.includes(path)));
  });

  test("may be absolute, or apply to a folder elsewhere", () => {
    const box = enter(files, "gen");
    expect(found([".."], { exclude: [box.path("src")] })).toEqual(["../a.c", "b.c"]);
    expect(found(["../src"], { exclude: ["gen/**"] })).toEqual(["../src/c_pb2.py"]);
    expect(found(["../src/c_pb2.py", "../a.c"], { exclude: ["*.py"] })).toEqual(["../a.c"]);
  });
});

describe("links", () => {
  test("a file that is reached twice counts once, under its own name", () => {
    const box = enter(["src/a.c"]);
    symlinkSync("src/a.c", "link.c");
    symlinkSync("src", "alias");
    symlinkSync("..", "src/loop");
    const { files, warnings } = discover(["link.c", "alias", ".", "src/../src/a.c", box.path("src/a.c")]);
    expect(files).toEqual([{ path: "src/a.c", language: "c" }]);
    expect(warnings).toEqual([]);
  });

  test("a walk follows none, and tells of source files that it misses so", () => {
    enter(["outside/a.c", "src/b.c"]);
    symlinkSync("../outside/a.c", "src/link.c");
    symlinkSync("../outside", "src/folder");
    symlinkSync("nowhere", "src/.#b.c");
    const { files, warnings } = discover(["src"]);
    expect(files.map(({ path }) => path)).toEqual(["src/b.c"]);
    expect(warnings.map(({ file }) => file)).toEqual(["src/link.c"]);
    expect(found(["src/link.c"])).toEqual(["src/link.c"]);
  });

  test("each name of a hard-linked file counts, since writing parts them", () => {
    enter(["a.c"]);
    linkSync("a.c", "b.c");
    expect(found()).toEqual(["a.c", "b.c"]);
  });
});

test.each([[["src"]], [["."]], [["src/a.c", "lib"]]])(
  "a project has the same files with and without the listing of a walk of %s",
  (paths) => {
    enter({
      ...{ ".gitignore": "*.o\n", "src/a.c": "", "src/a.o": "", "src/t.inc": "", "src/gen/g.h": "" },
      ...{ "src/old.h": "", "lib/b.h": "" },
    });
    const options = { exclude: ["gen", "old.h"] };
    for (const listing of [undefined, discover(paths, options).listing]) {
      const { sources } = projectOnDisk(projectSetup(paths, { ...options, listing }));
      expect(sources.paths()).toEqual([
        ...[".gitignore", "lib/b.h", "src/a.c", "src/gen/g.h", "src/old.h", "src/t.inc"],
      ]);
      expect(["src/a.c", "src/old.h", "src/a.o"].filter(sources.covers)).toEqual(["src/a.c"]);
    }
  },
);
