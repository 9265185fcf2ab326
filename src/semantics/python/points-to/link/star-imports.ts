// Which file's variable a module has under a name, given its star imports.

/** What has to be known of a project's files. The solver has it all at hand, and a rename reads it on demand. */
export interface ModuleNames<File> {
  /** Whether the file's own code binds the name at its top level. */
  binds(file: File, name: string): boolean;
  /** The modules of its star imports, in order. */
  starsOf(file: File): readonly string[];
  sourceOf(module: string, from: File): File | undefined;
  /** Whether a star import of the file takes the name. It may give either answer for a name that the file lacks. */
  exports(file: File, name: string): boolean;
}

/** The file whose variable a module has under a name: its own, or one that its star imports lead to. */
export function providerOf<File>(
  names: ModuleNames<File>,
  file: File,
  name: string,
  seen?: Set<File>,
): File | undefined {
  return names.binds(file, name) ? file : starProviderOf(names, file, names.starsOf(file), name, seen);
}

export function starProviderOf<File>(
  names: ModuleNames<File>,
  file: File,
  stars: readonly string[],
  name: string,
  before?: Set<File>,
): File | undefined {
  if (stars.length === 0) return undefined;
  const seen = (before ?? new Set<File>()).add(file);
  for (const star of stars.toReversed()) {
    const source = names.sourceOf(star, file);
    const found =
      source && !seen.has(source) && names.exports(source, name) && providerOf(names, source, name, seen);
    if (found) return found;
  }
  return undefined;
}

/** Whether a star import would take a name from a module with this `__all__`. */
export function isExportedBy(exported: readonly string[] | undefined, name: string): boolean {
  return exported ? exported.includes(name) : !name.startsWith("_");
}
