#compdef ionturb
# Completion for zsh. It reads the commands and options from `ionturb --help`.
local help=$($words[1] --help 2>/dev/null)
if [[ $PREFIX == -* ]]; then
    compadd -- $(awk '/^  --/ { print $1 }' <<<$help)
elif ((CURRENT == 2)); then
    compadd -- $(awk '/^  [a-z]/ { print $1 }' <<<$help)
else
    _files
fi
