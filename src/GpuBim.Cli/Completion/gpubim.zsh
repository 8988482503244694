# Completion of gpubim for zsh. In ~/.zshrc, after compinit: eval "$(gpubim completion zsh)"
_gpubim_words() {
  case $1 in
# CASES
    *) return 1 ;;
  esac
}

_gpubim() {
  local offered=
  if ((CURRENT == 2)); then
    _gpubim_words gpubim
  elif ! _gpubim_words "$words[2] $words[CURRENT - 1]"; then
    _gpubim_words "$words[2] $PREFIX[1]" || _gpubim_words "$words[2]"
  fi

  if [[ $offered == FILES ]]; then _files; else compadd -- ${=offered}; fi
}

compdef _gpubim gpubim
