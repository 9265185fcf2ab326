// Rules of the kind that a linter has. Their tokens are common, and some have none, or look around their match.

export const C_LINTS = String.raw`
  sizeof($A) / sizeof($A[0]) => ARRAY_SIZE($A)
  ($A + $B - 1) / $B => DIV_ROUND_UP($A, $B)
  $A < $B ? $A : $B => min($A, $B)
  $A > $B ? $A : $B => max($A, $B)
  IS_ERR($A) ? PTR_ERR($A) : 0 => PTR_ERR_OR_ZERO($A)
  $X == true => $X
  $X == false => !$X
  $X != true => !$X
  NULL == $P => !$P
  1 << 31 => 1U << 31
  $N * HZ / 1000 => msecs_to_jiffies($N)
  $N >> PAGE_SHIFT
  jiffies + $N * HZ
  jiffies > $T => time_after(jiffies, $T)
  strlen($S) == 0
  strcmp($A, $B) == 0 => !strcmp($A, $B)
  memcmp($A, $B, ETH_ALEN) == 0 => ether_addr_equal($A, $B)
  atomic_read($A) == 0
  list_empty($L) == 0 => !list_empty($L)
  printk($$$A)
  sprintf($$$A)
  strcat($D, $S)
  panic($$$A)
  BUG_ON($C)
  msleep(1)
  yield()
  in_interrupt()
  unlikely(IS_ERR($P)) => IS_ERR($P)
  memset($P, 0, sizeof($P))
  kmalloc(sizeof($T), GFP_ATOMIC)
  ERR_PTR(PTR_ERR($P)) => ERR_CAST($P)
  cpu_to_le32(0) => 0
  if ($P) kfree($P); => kfree($P);
  if ($P) vfree($P); => vfree($P);
  if ($C) BUG(); => BUG_ON($C);
  if ($C) return true; else return false; => return $C;
  while (1) { $$$B }
  $X = $X + 1; => $X++;
  return -ENOSYS;
  return -ENOTSUPP; => return -EOPNOTSUPP;
  { kind: comment, regex: "TODO|FIXME" }
  { kind: gnu_asm_expression }
  { kind: type_qualifier, regex: "^volatile$" }
  { kind: type_definition, has: { kind: pointer_declarator } }
  { kind: preproc_include, has: { regex: "<asm/io.h>" } }
  { kind: continue_statement, inside: { kind: do_statement, stopBy: end } }
  { pattern: "mdelay($N);", inside: { kind: for_statement, stopBy: end } }
  { pattern: "schedule();", inside: { kind: while_statement, stopBy: end } }
  { pattern: "vfree($P);", precedes: { pattern: "$P = NULL;" } }
  { pattern: "memset($P, 0, $N);", follows: { pattern: "$P = vmalloc($N);", stopBy: end } }`;

export const PYTHON_LINTS = String.raw`
  len($A) == 0 => not $A
  len($A) > 0
  $A == True
  $A != None => $A is not None
  not $A in $B => $A not in $B
  not $A is $B => $A is not $B
  type($A) == $B
  type($A) is $B
  print($$$A)
  isinstance($A, $B) or isinstance($A, $C) => isinstance($A, ($B, $C))
  $K in $D.keys() => $K in $D
  list($D.keys()) => list($D)
  $D.get($K, None) => $D.get($K)
  open($F).read()
  $S.format($$$A)
  getattr($O, $N, None)
  hasattr($O, $N)
  str($A) + $B
  $A.append($B.pop())
  os.path.join($A, $B) => Path($A) / $B
  time.sleep($N)
  sys.exit($$$A)
  int($A, 10)
  "".join([$X for $Y in $Z])
  self.assertEqual($A, True) => self.assertTrue($A)
  self.assertEqual(len($A), $N)
  self.assertTrue($A == $B) => self.assertEqual($A, $B)
  lambda $X: $F($X)
  [$X for $X in $Y] => list($Y)
  $A if $A else $B => $A or $B
  $X = $X + 1 => $X += 1
  raise NotImplemented
  raise Exception($M)
  assert False
  from $M import *
  import pdb
  for $I in range(len($X)):\n    $$$B
  if $C:\n    return True\nelse:\n    return False => return bool($C)
  while 1:\n    $$$B => while True:\n    $$$B
  class $C(object):\n    $$$B => class $C:\n    $$$B
  try:\n    $$$A\nexcept:\n    pass
  { kind: comment, regex: "TODO|FIXME" }
  { kind: global_statement }
  { kind: default_parameter, has: { field: value, any: [{ kind: list }, { kind: dictionary }] } }
  { kind: except_clause, has: { pattern: BaseException } }
  { kind: return_statement, inside: { kind: finally_clause, stopBy: end } }
  { pattern: "time.sleep($N)", inside: { kind: function_definition, regex: "^async", stopBy: end } }
  { pattern: "open($$$A)", not: { inside: { kind: with_item, stopBy: end } } }
  { pattern: "exec($$$A)", inside: { kind: class_definition, stopBy: end } }
  { kind: pass_statement, follows: { kind: raise_statement } }`;
