# Completion of edkpack for fish.

function __edkpack_ask
    set -l words (commandline -opc)
    set -l word (commandline -ct)
    set -l program (string replace -r '^~' $HOME -- $words[1])
    set -e words[1]
    $program __complete $words "$word" 2>/dev/null
end

function __edkpack_wants
    set -l answer (__edkpack_ask)
    test "$answer[1]" = $argv[1]
end

complete -c edkpack -e
complete -c edkpack -f -a '(__edkpack_ask)[2..]'
complete -c edkpack -n '__edkpack_wants files' -F
complete -c edkpack -n '__edkpack_wants folders' -a '(__fish_complete_directories (commandline -ct))'
