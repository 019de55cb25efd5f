# shellcheck shell=bash
# Completion for bough in bash, and in zsh after bashcompinit. The words come from the command's own help.
_bough() {
  local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local commands command=solve words=
  commands=$("$program" --help 2>/dev/null | sed -n '/^Examples/q; s/^  bough \[\{0,1\}\([a-z][a-z]*\).*/\1/p')
  if ((COMP_CWORD > 1)) && grep -qxF -e "${COMP_WORDS[1]}" <<<"$commands"; then
    command=${COMP_WORDS[1]}
  fi

  if [[ $word == -* ]]; then
    words=$("$program" "$command" --help 2>/dev/null | grep -o -e '--[a-z][a-z-]*' | sort -u)
  elif [[ $previous == --preset ]]; then
    words="default classic"
  elif [[ $previous =~ ^--[a-z-]+$ ]]; then
    # Only an option whose values are all single names has any to offer.
    previous=${previous#--}
    words=$("$program" options 2>/dev/null | grep -A2 "^${previous//-/_} =" |
      sed -n 's/,//g; s/ or / /; /Takes \(a\|an\|names\) /d; s/^ *Takes \([a-z_ ]*\)\.$/\1/p')
  elif ((COMP_CWORD == 1)); then
    words=$commands
  fi

  COMPREPLY=()
  local match
  while IFS= read -r match; do COMPREPLY+=("$match"); done < <(compgen -W "$words" -- "$word")
  if ((COMP_CWORD == 1)) && [[ $word != -* ]]; then
    while IFS= read -r match; do COMPREPLY+=("$match"); done < <(compgen -f -- "$word")
  fi
}
complete -o default -o filenames -F _bough bough
