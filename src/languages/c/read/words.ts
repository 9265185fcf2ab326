// The keywords, and what the spelling of any other name suggests.

export type KeywordRole =
  | "storage"
  | "qualifier"
  | "typedef"
  | "sign"
  | "primitive"
  | "tag"
  | "typeof"
  | "attribute"
  | "asm"
  | "operator"
  | "statement";

const KEYWORDS_BY_ROLE: Record<KeywordRole, string> = {
  storage: "extern static auto register inline __inline __inline__ __forceinline __thread _Thread_local",
  qualifier:
    "const __const __const__ volatile __volatile __volatile__ restrict __restrict __restrict__ __extension__ " +
    "_Atomic _Noreturn _Nonnull _Nullable _Complex __complex__ _Imaginary",
  typedef: "typedef",
  sign: "signed __signed __signed__ unsigned long short",
  primitive: "void char int float double _Bool __int8 __int16 __int32 __int64 __int128",
  tag: "struct union enum",
  typeof: "typeof __typeof __typeof__ typeof_unqual __typeof_unqual__ _BitInt",
  attribute: "__attribute__ __attribute __declspec _Alignas alignas",
  asm: "asm __asm __asm__",
  operator: "sizeof _Alignof alignof _alignof __alignof __alignof__ _Generic",
  statement: "if else while do for switch case default return break continue goto",
};

export const KEYWORDS = new Map(
  Object.entries(KEYWORDS_BY_ROLE).flatMap(([role, words]) =>
    words.split(" ").map((text) => [text, { text, role: role as KeywordRole }] as const),
  ),
);

const placeOf = (word: string) => (word.length * 128 + word.charCodeAt(0)) & 4095;
const MAY_BE_KEYWORD = new Uint8Array(4096);
for (const word of KEYWORDS.keys()) MAY_BE_KEYWORD[placeOf(word)] = 1;

/** Its length and first letter rule out most words, which is cheaper than hashing them. */
export function keywordOf(word: string): { text: string; role: KeywordRole } | undefined {
  return MAY_BE_KEYWORD[placeOf(word)] ? KEYWORDS.get(word) : undefined;
}

/** Names that the grammar calls `primitive_type`. */
const PRIMITIVE =
  /^(?:void|bool|char|int|float|double|(?:s?size|ptrdiff|u?intptr|charptr|nullptr|max_align|(?:u?int|char)(?:8|16|32|64))_t)$/;

export function isPrimitive(name: string): boolean {
  return PRIMITIVE.test(name);
}

/** `off_t`, `u32`, `__be16`, `u_char`, `ulong`. */
const TYPE =
  /_t$|^_*(?:[usi]|[lb]e|u?int|sum)(?:8|16|32|64|128)$|^u_?(?:char|short|int|long)f?$|^(?:void|bool|boolean|va_list)$/i;

export function looksLikeType(name: string): boolean {
  return TYPE.test(name) && !name.startsWith("$");
}

const TYPE_WORD =
  /(?:(?<!pr|^h|_h|po)int\d*|_u?char|word\d*|byte|_type|^u?long|^real|^handle|ptr|_[usi]\d+)$/i;

/** Weaker than `looksLikeType`: `sqlite_int64`, `png_byte`, `hashint`. */
export function mentionsType(name: string): boolean {
  return (
    TYPE_WORD.test(name) &&
    !/(?:f|fn|func|cb)_?ptr$|^ptr$|(?:get|put|read|write|to|is)_?[a-z]+\d*$/i.test(name)
  );
}

const QUANTITY =
  /(?:^|_)(?:max|min|size|len|length|count|cnt|num|nr|bits|bytes|mask|shift|width|height|offset|index|idx|flags)(?:_(?!t$)|$)/i;

export function mentionsQuantity(name: string): boolean {
  return QUANTITY.test(name) || /[^SU]S$/.test(name);
}

/** `ZEXPORT`, `__init`, `_In_`, `PyObject_HEAD`. A name with `$` is a hole in a pattern. */
const MACRO = /^__|^_[A-Z]\w*_$|^_Pragma$|(?:^(?=..)|_)[A-Z][A-Z0-9]*[_0-9]*$/;

export function looksLikeMacro(name: string): boolean {
  return MACRO.test(name) && !name.includes("$");
}

/** Words that name a linkage, a calling convention or a compiler attribute. */
const ANNOTATION =
  /(?:API|APIENTRY|EXPORT|EXTERN|CALL|CALLBACK|DECL)$|^_(?:In|Out|Inout|Ret)\w*_$|^_\w*const$|^local$/;
const ANNOTATION_PART =
  /(?:^|_)(?:api|export|extern|import|public|private|static|(?:no|force)?inline|const|attr|attribute|packed|(?:un)?aligned|unused|used|deprecated|noreturn|nonnull|restrict|far|near|cdecl|stdcall|weak|hidden)(?:_|$)/i;

export function looksLikeAnnotation(name: string): boolean {
  return (ANNOTATION.test(name) || ANNOTATION_PART.test(name)) && !name.includes("$");
}

export function looksLikeLogger(name: string): boolean {
  return !/^[A-Z]/.test(name) && /print|log$|log_|trace|debug|dbg|warn|error$|panic|fatal/i.test(name);
}

const LOOP = /for_?(?:each|all|every)|(?:^|_)(?:for|each|loop|while|iterate)(?:_|$)/i;

export function looksLikeLoop(name: string): boolean {
  return LOOP.test(name) && !name.includes("$");
}
