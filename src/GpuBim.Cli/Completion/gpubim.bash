# Completion of gpubim for bash. In ~/.bashrc: eval "$(gpubim completion bash)"
_gpubim_words() {
  case $1 in
# CASES
    *) return 1 ;;
  esac
}

_gpubim() {
  local words= current=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  if ((COMP_CWORD == 1)); then
    _gpubim_words gpubim
  elif ! _gpubim_words "$command $previous"; then
    _gpubim_words "$command ${current:0:1}" || _gpubim_words "$command"
  fi

  # With no reply, bash lists files.
  COMPREPLY=()
  if [[ $words != FILES ]]; then
    compopt +o default 2>/dev/null
    COMPREPLY=($(compgen -W "$words" -- "$current"))
  fi
}

complete -o default -F _gpubim gpubim
