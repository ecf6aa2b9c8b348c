# Completion for bash. It reads the commands, options and choices from `ionturb --help`.
_ionturb() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} help choices
    help=$("${COMP_WORDS[0]}" --help 2>/dev/null)
    if [[ $word == -* ]]; then
        choices=$(awk '/^  --/ { print $1 }' <<<"$help")
    elif [[ $before == --* ]]; then
        choices=$(awk -v option="$before" \
            '$1 == option && $2 ~ /\||^titipy$/ { gsub(/\|/, " ", $2); print $2 }' <<<"$help")
    elif ((COMP_CWORD == 1)); then
        choices=$(awk '/^  [a-z]/ && !seen[$1]++ { print $1 }' <<<"$help")
    fi
    COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _ionturb ionturb
