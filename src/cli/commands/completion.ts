import { basename } from "node:path";
import { defineCommand, EXIT, usageError } from "../command.js";
import { stdout } from "../terminal.js";

/** Each asks `rewrite --get-yargs-completions WORD...`, and offers file names if that gives nothing. */
const SCRIPTS = new Map([
  [
    "bash",
    `_rewrite() {
  local IFS=$'\\n'
  COMPREPLY=($(rewrite --get-yargs-completions "\${COMP_WORDS[@]:1:COMP_CWORD}"))
}
complete -o bashdefault -o default -F _rewrite rewrite
`,
  ],
  [
    "zsh",
    `#compdef rewrite
_rewrite() {
  local -a found
  found=(\${(f)"$(rewrite --get-yargs-completions "\${(@)words[2,CURRENT]}")"})
  if (( $#found )); then compadd -- $found; else _files; fi
}
compdef _rewrite rewrite
`,
  ],
]);

export const command = defineCommand({
  usage: "[bash|zsh]",
  maxOperands: 1,
  options: {},
  examples: [
    ["source <(rewrite completion bash)", "Turn completion on. Put this line in ~/.bashrc to keep it."],
  ],
  async run(_flags, [shell]) {
    const script = SCRIPTS.get(shell ?? (basename(process.env.SHELL ?? "") === "zsh" ? "zsh" : "bash"));
    if (!script) throw usageError(`there is no completion for ${shell}`, "the shells are bash and zsh");
    stdout.write(script);
    return EXIT.done;
  },
});
