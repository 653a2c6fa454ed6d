# shellcheck shell=bash
# Completion for panelctl(1). It asks the program, and so cannot fall behind it.

_panelctl() {
    local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} help words=
    if [ "$COMP_CWORD" -eq 1 ]; then
        words=$("$program" --help | awk '/^  [a-z]/ { print $1 }')
    else
        help=$("$program" "$command" --help 2>/dev/null)
        if [[ $word == -* ]]; then
            words=$(grep -o '^  -[^ ]*' <<<"$help" | grep -o -- '--[a-z-]*')
        elif [[ $previous == --pattern || $previous == pattern ||
            ($command == render && $COMP_CWORD -eq 3) ]]; then
            words=$("$program" pattern --list | awk '{ print $1 }')
        elif [[ $previous == backlight ]]; then
            words="get set restore on off"
        elif [[ $COMP_CWORD -eq 2 && $help == *PANEL* ]]; then
            words=$("$program" list 2>/dev/null | awk '{ print $1 }')
        fi
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _panelctl panelctl
