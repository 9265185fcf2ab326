// Each model of a builtin or of the standard library must carry a value to where it is used, and each limit must say
// what it turned away.
import { describe, expect, test } from "vitest";
import { facts } from "../../../src/semantics/python/points-to/extract/index.js";
import { link } from "../../../src/semantics/python/points-to/link/index.js";
import { pack, unpack } from "../../../src/semantics/python/points-to/packed.js";
import { filesOf } from "../../support/project.js";

const HEAD = `import argparse, asyncio, atexit, collections, concurrent.futures as cf, contextlib, contextvars, copy, dataclasses
import functools, heapq, itertools, multiprocessing, queue, random, re, threading, types, typing, weakref
class Job:
    def run(self): pass
class Other:
    def run(self): pass
def work(job): job.run()
def make(*ignored): return Job()
`;

function graphOf(source, change = (each) => [each]) {
  const [file] = filesOf({ "m.py": source });
  const { edges, unresolved } = link(change(facts(file.tree(), file)));
  const calleesOf = (name) =>
    edges
      .filter(({ from, kind }) => kind !== "reference" && (!name || from === `m.py::m.${name}`))
      .map(({ to }) => to.replace("m.py::m.", ""));
  return { calleesOf, unresolved };
}

test.each([
  "threading.Thread(target=work, args=(Job(),))",
  "threading.Thread(None, work, kwargs={'job': Job()})",
  "class T(threading.Thread):\n  def __init__(self): super().__init__(target=work, args=[Job()])",
  "class T(Job, threading.Thread): pass\nT().start()",
  "q = queue.Queue(); q.put(Job())\nfor job in iter(q.get, None): job.run()",
  "contextvars.ContextVar[Job]('v', default=None).get().run()",
  "p = argparse.ArgumentParser(); p.add_argument_group().add_argument('-j', dest='j', const=Job()); p.parse_known_args()[0].j.run()",
  "class W:\n  def on_a(self): return Job()\ngetattr(W(), '_'.join(['on', x]))().run()",
  "class W:\n  def on_a(self): return Job()\ngetattr(W(), '{}_{}'.format('on', x))().run()",
  "class W:\n  def other(self): return Job()\ngetattr(W(), type(Other()).__name__.lower())().run()",
  "threading.Timer(1, work, [Job()])",
  "multiprocessing.Process(target=work, args=[Job()])",
  "with cf.ThreadPoolExecutor() as pool: pool.submit(work, job=Job())",
  "cf.ProcessPoolExecutor().submit(make).result().run()",
  "def f(pool: cf.Executor): pool.map(work, [Job()])",
  "for done in cf.as_completed([cf.ThreadPoolExecutor().submit(make)]): done.result().run()",
  "cf.ThreadPoolExecutor().submit(make).add_done_callback(lambda done: done.result().run())",
  "multiprocessing.Pool().apply_async(make).get().run()",
  "multiprocessing.Pool().apply(work, (Job(),))",
  "asyncio.get_running_loop().call_later(1, work, Job())",
  "async def f(): (await asyncio.to_thread(make)).run()",
  "asyncio.run(make()).run()",
  "a, b = queue.Queue(), queue.Queue()\na.put(Job()); b.put(item=Other()); a.get().run()",
  "class Q(queue.Queue): pass\nq = Q(); q.put(Job()); q.get_nowait().run()",
  "def f(q: queue.Queue[Job]): q.get().run()",
  "h = []; heapq.heappush(h, Job()); heapq.heappop(h).run()",
  "random.choice([Job()]).run()",
  "v = contextvars.ContextVar('v'); v.set(Job()); v.get().run()",
  "contextvars.ContextVar('v', default=Job()).get().run()",
  "weakref.ref(Job())().run()",
  "weakref.WeakMethod(Job().run)()()",
  "weakref.proxy(Job()).run()",
  "weakref.finalize(Other(), work, Job())",
  "d = weakref.WeakValueDictionary(); d['a'] = Job(); d['b'] = Other(); d.get('a').run()",
  "s = weakref.WeakSet(); s.add(Job())\nfor job in s: job.run()",
  "atexit.register(work, Job())",
  "contextlib.ExitStack().callback(work, Job())",
  "p = argparse.ArgumentParser(); p.add_subparsers().add_parser('a').set_defaults(f=work); p.parse_args().f(Job())",
  "argparse.ArgumentParser().add_argument('-j', type=lambda text: Job().run())",
  "types.SimpleNamespace(a=Job(), b=Other()).a.run()",
  "local = threading.local()\ndef f(): local.job = Job()\ndef g(): local.job.run()",
  "types.MethodType(work, Job())()",
  "@dataclasses.dataclass\nclass D:\n  job: typing.Any = dataclasses.field(default_factory=Job)\nD().job.run()",
  "@dataclasses.dataclass(frozen=True)\nclass D:\n  job: Job\n  def __post_init__(self): self.job.run()\nD(Job())",
  "collections.defaultdict(Job)['a'].run()",
  "collections.OrderedDict([('a', Job()), ('b', Other())])['a'].run()",
  "collections.deque([Job()]).popleft().run()",
  "dict(a=Job(), **{'b': Other()}).copy().pop('a').run()",
  "d = {}; d.setdefault('a', Job()).run()",
  "{'a': Job()}.popitem()[1].run()",
  "for _, job in {'a': Job()}.items(): job.run()",
  "x = [1]; x.insert(0, Job()); x.sort(key=work)",
  "set().union([Job()]).pop().run()",
  "next(iter(frozenset([Job()]))).run()",
  "next(reversed([Job()])).run()",
  "for _, job in enumerate([Job()]): job.run()",
  "for job, other in zip([Job()], [Other()]): job.run()",
  "for job in itertools.chain([], [Job()]): job.run()",
  "for job in itertools.chain.from_iterable([[Job()]]): job.run()",
  "for job in map(make, range(2)): job.run()",
  "filter(work, [Job()])",
  "max([Job()], key=work)",
  "min(Job(), Job()).run()",
  "min([], default=Job()).run()",
  "sorted([Job()])[0].run()",
  "functools.reduce(make, [1, 2]).run()",
  "functools.partial(work, job=Job())()",
  "functools.lru_cache(maxsize=2)(work)(Job())",
  "functools.wraps(make)(work)(Job())",
  "copy.deepcopy(Job()).run()",
  "type(Job())().run()",
  "object.__new__(Job).run()",
  "re.sub('a', lambda match: Job().run(), 'a')",
  "re.compile('a').sub(lambda match: Job().run(), 'a')",
  "class C:\n  p = property(fget=make)\nC().p.run()",
  "o = Other(); setattr(o, 'job', Job()); vars(o)['job'].run()",
  "getattr(Other(), 'missing', Job()).run()",
])("a value goes through %j", (code) => {
  const callees = graphOf(`${HEAD}${code}\n`).calleesOf();
  expect(callees).toContain("Job.run");
  expect(callees).not.toContain("Other.run");
});

describe.each([
  ["the usual limits", 0, { objects: 24, functions: 64, frames: 100 }],
  ["the tight limits of a huge project", 400_001, { objects: 6, functions: 6, frames: 8 }],
])("%s", (_, steps, limit) => {
  /** Adds a function that is never run, and that is as long as a huge project. */
  const padded = (own) => [
    own,
    {
      ...own,
      file: "pad.py",
      modules: ["pad"],
      classes: [],
      variables: new Map(),
      top: { ...own.top, steps: [] },
      codes: [{ ...own.top, steps: Array(steps).fill({ does: "unknown", out: 1 }) }],
    },
  ];
  const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");

  test.each([
    ["objects", (n) => `class C${n}:\n  def run(self): pass\nuse(C${n}())`, "item.run"],
    ["functions", (n) => `def f${n}(): pass\nuse(f${n})`, "item"],
  ])("a parameter keeps so many %s, and then its call is listed", (sort, line, callee) => {
    const graphWith = (count) => graphOf(`def use(item): ${callee}()\n${lines(count, line)}\n`, padded);
    const [full, over] = [graphWith(limit[sort]), graphWith(limit[sort] + 1)];
    expect([full.calleesOf("use").length, full.unresolved]).toEqual([limit[sort], []]);
    expect(over.calleesOf("use")).toHaveLength(limit[sort]);
    expect(over.unresolved.map(({ text }) => text)).toEqual([callee]);
  });

  test("a small function is analysed apart for so many calls, and the rest share a frame", () => {
    const count = limit.frames + 3;
    const line = (n) => `def f${n}(): pass\ndef g${n}(): same(f${n})()\ng${n}()`;
    const { calleesOf } = graphOf(`def same(x): return x\n${lines(count, line)}\n`, padded);
    expect(calleesOf("g0")).toEqual(["same", "f0"]);
    expect(calleesOf(`g${count - 1}`)).toEqual(expect.arrayContaining([`f${count - 1}`, `f${count - 2}`]));
  });

  test("too many keys stand for any key, so that no edge is lost", () => {
    const table = `table = {${lines(20, (n) => `"k${n}": lambda: ${n},`)}}`;
    const source = `${table}\ndef use(key): table[key]()\n${lines(20, (n) => `use("k${n}")`)}\n`;
    expect(graphOf(source, padded).calleesOf("use")).toHaveLength(20);
  });

  test("too many instances of a class stand for any, so that no edge is lost", () => {
    const line = (n) => `def f${n}(): pass\nuse(Task(f${n}))`;
    const source = `class Task:\n  def __init__(self, f): self.f = f\ndef use(task): task.f()\n${lines(6, line)}\n`;
    expect(graphOf(source, padded).calleesOf("use")).toHaveLength(6);
  });
});

test("a string inside an f-string is read once", () => {
  const { calleesOf, unresolved } = graphOf(
    `class A:\n  def __format__(self, spec): pass\ndef g(): return 1\ndef f(): return f"{'a'} {f'{g()}'}"\n`,
  );
  expect(calleesOf("f")).toEqual(["g"]);
  expect(unresolved).toEqual([]);
});

test("packed facts come back as they were", () => {
  const rare = `x = [-1, 2 ** 40, 300000000, None, "é"]\ndel x[0].a\nasync def f(a, *b, c: list[int] = 1, **d):
    async with a as (e, *g): raise f(*b, k=a[1:], **d)\n`;
  const [file] = filesOf({ "m.py": HEAD + rare });
  const original = facts(file.tree(), file);
  expect(unpack([structuredClone(pack(original))])).toEqual([original]);
});
