# shellcheck shell=bash
# Completion for rfc3779. Commands, options and values come from its help, so there is no second list.

_rfc3779_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$2")
}

# Offers the words of the help's line that starts with $1 and goes on with "a, b or c".
_rfc3779_offer_listed() {
    _rfc3779_offer "$(sed -nE "s/[,.]| or\\b//g; s/^$1 //p" <<<"$2")" "$3"
}

# The name of an option's value in the help, such as FILE; nothing if it takes none.
_rfc3779_value_name() {
    sed -nE "s/^  $2 ([A-Z]+) .*/\1/p" <<<"$1"
}

_rfc3779() {
    local program=${1/#\~\//$HOME/} word=$2 previous=${3/#--/-} help dash=-
    COMPREPLY=()
    [[ $word != --* ]] || dash=--
    if ((COMP_CWORD == 1)); then
        help=$("$program" -help 2>/dev/null | sed -nE '/^Examples/q; s/^  ([a-z]+) .*/\1/p')
        _rfc3779_offer "$help ${dash}help ${dash}version" "$word"
        return 0
    fi
    help=$("$program" "${COMP_WORDS[1]}" -help 2>/dev/null) || return 0
    [[ $previous =~ ^-[A-Za-z_]+$ ]] || previous=-
    case $(_rfc3779_value_name "$help" "$previous") in
    P) _rfc3779_offer_listed "  -profile P" "$help" "$word" ;;
    TYPE) _rfc3779_offer_listed "TYPE is" "$help" "$word" ;;
    DIR) compopt -o dirnames 2>/dev/null ;;
    F | FILE | CA) compopt -o default 2>/dev/null ;;
    "")
        if [[ $word == -* ]]; then
            _rfc3779_offer "$(sed -nE "s/^  -([A-Za-z_]+) .*/$dash\1/p" <<<"$help") ${dash}help" "$word"
        else
            compopt -o default 2>/dev/null
        fi
        ;;
    esac
    return 0
}

complete -F _rfc3779 rfc3779
