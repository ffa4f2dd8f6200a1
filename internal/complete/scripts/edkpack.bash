# Completion of edkpack for bash 3.2 and later.
# shellcheck shell=bash

_edkpack() {
	local line=${COMP_LINE:0:COMP_POINT} words word kind candidate
	# COMP_WORDS is split at = and : as well, so the line is split anew.
	# shellcheck disable=SC2162 # A backslash is to quote a space.
	IFS=$' \t' read -a words <<<"$line."
	word=${words[${#words[@]} - 1]%.}
	words[${#words[@]} - 1]=$word
	COMPREPLY=()
	{
		IFS= read -r kind
		while IFS=$'\t' read -r candidate _; do
			# Readline replaces only $2, the end of the word.
			printf -v candidate %q "${candidate#"${word%"$2"}"}"
			COMPREPLY+=("${candidate//\\,/,}")
		done
	} <<<"$("${1/#\~/$HOME}" __complete "${words[@]:1}" 2>/dev/null)"
	case $kind in
	words) compopt +o default 2>/dev/null ;;
	folders) compopt +o default -o dirnames 2>/dev/null ;;
	esac
	return 0
}

complete -o default -F _edkpack edkpack
