# Completion of gpubim for fish. Save it as ~/.config/fish/completions/gpubim.fish
function __gpubim_words
    switch $argv[1]
# CASES
        case '*'; return 1
    end
end

function __gpubim
    set -l typed (commandline -opc)
    set -l current (commandline -ct)
    set -l first (string sub -l 1 -- "$current")
    set -l words
    if test (count $typed) -eq 1
        set words (__gpubim_words gpubim)
    else
        set words (__gpubim_words "$typed[2] $typed[-1]"; or __gpubim_words "$typed[2] $first"; or __gpubim_words "$typed[2]")
    end

    if test "$words" = FILES
        __fish_complete_path "$current"
    else
        string split -n ' ' -- "$words"
    end
end

complete -c gpubim -f -a '(__gpubim)'
